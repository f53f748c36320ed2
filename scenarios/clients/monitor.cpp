#include "scenarios/clients/monitor.hpp"

#include <algorithm>
#include <new>
#include <optional>

#include "scenarios/clients/audit_specification.hpp"

namespace aqs::check {
namespace {

using Mode = AuditSpecification::Mode;

/// A class whose objects are those of `inner` followed by an `Extra`.
template <class Extra>
class Extended : public CustomClass {
 public:
  explicit Extended(const CustomClass& inner) : inner_(inner) {}

  // NOLINTNEXTLINE(bugprone-sizeof-expression): Extra may be a pointer, and that is what is stored.
  [[nodiscard]] std::size_t size() const override { return offset() + sizeof(Extra); }
  [[nodiscard]] std::size_t alignment() const override {
    return std::max(inner_.alignment(), alignof(Extra));
  }
  [[nodiscard]] bool supports(CustomMethod method) const override {
    return inner_.supports(method);
  }
  void destroy(std::byte* object) const override { inner_.destroy(object); }

  [[nodiscard]] Extra& extra(std::byte* object) const {
    return *reinterpret_cast<Extra*>(object + offset());
  }

 protected:
  [[nodiscard]] std::size_t offset() const {
    return (inner_.size() + alignof(Extra) - 1) / alignof(Extra) * alignof(Extra);
  }

  const CustomClass& inner_;
};

class MonitoredCondition final : public Extended<AuditSpecification*> {
 public:
  MonitoredCondition(const CustomClass& inner, const Extended<AuditSpecification>& lock)
      : Extended(inner), lock_(lock) {}

  void construct(std::byte* place, std::span<const int> arguments, std::byte* lock) const override {
    inner_.construct(place, arguments, lock);
    extra(place) = &lock_.extra(lock);
  }

  int invoke(std::byte* object, CustomMethod method, int argument) const override {
    if (method > CustomMethod::wait_for) return inner_.invoke(object, method, argument);
    const Waiting waiting(*extra(object));
    return inner_.invoke(object, method, argument);
  }

 private:
  /// A wait has the lock again when it throws, too.
  class Waiting {
   public:
    explicit Waiting(AuditSpecification& specification) : specification_(specification) {
      const GhostScope ghost;
      holds_ = specification_.give_up_all();
    }
    Waiting(const Waiting&) = delete;
    Waiting& operator=(const Waiting&) = delete;
    // NOLINTNEXTLINE(bugprone-exception-escape): in a thread, a failure is an op.
    ~Waiting() {
      const GhostScope ghost(Ghost::glued);
      specification_.take_back(static_cast<int>(holds_));
    }

   private:
    AuditSpecification& specification_;
    std::int64_t holds_ = 0;
  };

  const Extended<AuditSpecification>& lock_;
};

class Monitored final : public Extended<AuditSpecification> {
 public:
  Monitored(const AuditedClass& audited, Contract contract, const AuditCheck& check)
      : Extended(audited), audited_(audited), contract_(contract), watch_(check.watch) {
    if (const CustomClass* condition = audited.condition()) condition_.emplace(*condition, *this);
  }

  [[nodiscard]] const CustomClass* condition() const override {
    return condition_ ? &*condition_ : nullptr;
  }

  void construct(std::byte* place, std::span<const int> arguments, std::byte* lock) const override {
    inner_.construct(place, arguments, lock);
    new (&extra(place)) AuditSpecification(contract_, arguments.empty() ? 0 : arguments.front());
  }

  int invoke(std::byte* object, CustomMethod method, int argument) const override {
    if (method == CustomMethod::is_held_exclusively) {
      const int held = inner_.invoke(object, method, argument);
      const GhostScope ghost(Ghost::glued);
      extra(object).told_held(held != 0);
      return held;
    }
    if (watch_ == Watch::nothing || method > CustomMethod::release_shared) {
      return inner_.invoke(object, method, argument);
    }
    const Mode mode = method < CustomMethod::acquire_shared ? Mode::exclusive : Mode::shared;
    const bool releases = method == CustomMethod::release || method == CustomMethod::release_shared;
    return releases ? release(object, method, mode, argument)
                    : acquire(object, method, mode, argument);
  }

 private:
  int acquire(std::byte* object, CustomMethod method, Mode mode, int amount) const {
    using enum CustomMethod;
    AuditSpecification& specification = extra(object);
    int ticket = 0;
    if (watch_ == Watch::order) {
      const GhostScope ghost;
      ticket = specification.take_ticket();
    }
    const int result = inner_.invoke(object, method, amount);

    const GhostScope ghost(Ghost::glued);
    if (method == try_acquire || method == try_acquire_shared) {
      specification.attempted_alone(mode, amount, result);
    }
    const bool answers =
        method == try_acquire || method == try_acquire_for || method == try_acquire_shared_for;
    if (answers ? result == 0 : result < 0) return result;
    specification.granted(mode, amount);
    if (watch_ == Watch::order) specification.serve(mode, ticket);
    if (watches_owner(mode)) specification.note_owner(audited_.records_caller_as_owner(object));
    return result;
  }

  int release(std::byte* object, CustomMethod method, Mode mode, int amount) const {
    // Steps of their own, so that other threads run while the caller is known to hold. An engine
    // may fuse a read that nobody can affect, so the specification's step is not glued to one.
    if (watches_owner(mode)) {
      const GhostScope ghost;
      extra(object).confirm_owner(audited_.records_caller_as_owner(object));
    }
    {
      const GhostScope ghost;
      extra(object).releasing(mode, amount);
    }
    return inner_.invoke(object, method, amount);
  }

  [[nodiscard]] bool watches_owner(Mode mode) const {
    return watch_ == Watch::owner && mode == Mode::exclusive;
  }

  const AuditedClass& audited_;
  Contract contract_;
  Watch watch_;
  std::optional<MonitoredCondition> condition_;
};

}  // namespace

std::unique_ptr<CustomClass> monitor(const AuditedClass& audited, Contract contract,
                                     const AuditCheck& check) {
  return std::make_unique<Monitored>(audited, contract, check);
}

}  // namespace aqs::check
