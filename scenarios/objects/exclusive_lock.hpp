#pragma once

// What a lock and a read-write lock have in common.

#include "scenarios/objects/library_object.hpp"

namespace aqs::check::kinds {

namespace condition {
const ObjectKind& kind();
}

/// A lock that can have conditions.
class ConditionSource {
 public:
  virtual void construct_condition(Condition* place) const = 0;

 protected:
  ~ConditionSource() = default;
};

template <class T>
class LockObject final : public SpecifiedObject<T>, public ConditionSource {
 public:
  using SpecifiedObject<T>::SpecifiedObject;

  static std::unique_ptr<Object> make(const ObjectSetup& setup) {
    return std::make_unique<LockObject>(fairness_of(setup));
  }

  [[nodiscard]] bool has_holds() const override { return true; }
  void construct_condition(Condition* place) const override {
    std::construct_at(place, this->template as<T>());
  }
};

template <class T>
constexpr auto exclusive_methods(const Specification& take, const Specification& is_locked) {
  using C = Condition;
  return std::array{
      method<T>("lock", CallKind::action, take, [](T& m) { m.lock(); }),
      method<T>("lock_interruptibly", CallKind::interruptible, take,
                [](T& m) { m.lock_interruptibly(); }),
      method<T>("try_lock", CallKind::attempt, take, [](T& m) { return m.try_lock(); }),
      method<T>("try_lock_for", CallKind::timed, take, [](T& m) { return m.try_lock_for(kWhile); }),
      method<T>("try_lock_until", CallKind::timed, take,
                [](T& m) { return m.try_lock_until(kMoment); }),
      method<T>("unlock", CallKind::release, kUnlock, [](T& m) { m.unlock(); }),
      method<T>("is_locked", CallKind::query, is_locked, [](T& m) { return m.is_locked(); }),
      method<T>("is_held_by_current_thread", CallKind::query, kIsHeld,
                [](T& m) { return m.is_held_by_current_thread(); }),
      method<T>("hold_count", CallKind::query, kHoldCount, [](T& m) { return m.hold_count(); }),
      method<T>("owner", CallKind::query, kUnspecified,
                [](T& m) { return static_cast<bool>(m.owner()); }),
      method<T>("has_queued_thread", CallKind::query, kQueueQuery,
                [](T& m, ThreadRef t) { return m.has_queued_thread(t); }),
      method<T>("has_waiters", CallKind::query, kConditionQuery,
                [](T& m, C& c) { return m.has_waiters(c); }),
      method<T>("wait_queue_length", CallKind::query, kConditionQuery,
                [](T& m, C& c) { return m.wait_queue_length(c); }),
      method<T>("waiting_threads", CallKind::query, kConditionQuery,
                [](T& m, C& c) { return m.waiting_threads(c).size(); })};
}

}  // namespace aqs::check::kinds
