#include "scenarios/clients/monitor.hpp"

#include <algorithm>
#include <new>
#include <optional>

#include "scenarios/clients/audit_specification.hpp"

namespace aqs::check {
namespace {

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
  [[nodiscard]] std::span<const UserMethod> methods() const override { return inner_.methods(); }
  [[nodiscard]] bool is_java() const override { return inner_.is_java(); }
  [[nodiscard]] std::vector<std::string> assumptions() const override {
    return inner_.assumptions();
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

  void construct(std::byte* place, std::span<const Value> arguments,
                 std::byte* lock) const override {
    inner_.construct(place, arguments, lock);
    extra(place) = &lock_.extra(lock);
  }

  Value call(std::byte* object, std::size_t method,
             std::span<const Value> arguments) const override {
    if (methods()[method].role > CustomMethod::wait_for)
      return inner_.call(object, method, arguments);
    const Waiting waiting(*extra(object));
    return inner_.call(object, method, arguments);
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

  void construct(std::byte* place, std::span<const Value> arguments,
                 std::byte* lock) const override {
    inner_.construct(place, arguments, lock);
    new (&extra(place))
        AuditSpecification(contract_, arguments.empty() ? 0 : static_cast<int>(arguments.front()));
  }

  Value call(std::byte* object, std::size_t method,
             std::span<const Value> arguments) const override {
    const CustomMethod role = methods()[method].role.value_or(CustomMethod::state);
    if (role == CustomMethod::is_held_exclusively) {
      const Value held = inner_.call(object, method, arguments);
      const GhostScope ghost(Ghost::glued);
      extra(object).told_held(held != 0);
      return held;
    }
    if (watch_ == Watch::nothing || role > CustomMethod::release_shared) {
      return inner_.call(object, method, arguments);
    }
    const Mode mode = role < CustomMethod::acquire_shared ? Mode::exclusive : Mode::shared;
    const bool releases = role == CustomMethod::release || role == CustomMethod::release_shared;
    return releases ? release(object, method, mode, arguments)
                    : acquire(object, method, mode, arguments);
  }

 private:
  Value acquire(std::byte* object, std::size_t index, Mode mode,
                std::span<const Value> arguments) const {
    const CustomMethod method = *methods()[index].role;
    const auto amount = static_cast<int>(arguments.front());
    using enum CustomMethod;
    AuditSpecification& specification = extra(object);
    int ticket = 0;
    if (watch_ == Watch::order) {
      const GhostScope ghost;
      ticket = specification.take_ticket();
    }
    const auto result = static_cast<int>(inner_.call(object, index, arguments));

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

  Value release(std::byte* object, std::size_t method, Mode mode,
                std::span<const Value> arguments) const {
    // Steps of their own, so that other threads run while the caller is known to hold. An engine
    // may fuse a read that nobody can affect, so the specification's step is not glued to one.
    if (watches_owner(mode)) {
      const GhostScope ghost;
      extra(object).confirm_owner(audited_.records_caller_as_owner(object));
    }
    {
      const GhostScope ghost;
      extra(object).releasing(mode, static_cast<int>(arguments.front()));
    }
    return inner_.call(object, method, arguments);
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
