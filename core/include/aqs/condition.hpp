#pragma once

#include <chrono>
#include <concepts>
#include <vector>

#include "aqs/queue/condition_queue.hpp"
#include "aqs/real/deadline.hpp"
#include "aqs/real/sanitizer_notes.hpp"
#include "aqs/synchronizer.hpp"

namespace aqs {

namespace detail {
template <class Hooks, class Layer>
class ExclusiveLock;
}

/// A condition variable that is bound to one lock. Every call needs that lock to be held, and
/// throws IllegalMonitorState otherwise.
///
/// A wait gives up all of the caller's holds, and has them again when it returns or throws
/// Interrupted, or when a clock's exception or `pthread_cancel` unwinds it. It never ends
/// spuriously. An interrupt that comes after the notification does not throw, and stays set, and a
/// wait that unwinds passes its notification on, so none is lost. Waiters are notified in order.
///
/// A condition may be destroyed as soon as all its waiters have been notified.
template <class Layer>
class BasicCondition {
  using Deadline = typename Layer::Deadline;

 public:
  using ThreadId = typename Layer::ThreadId;

  /// On a ReentrantLock, or on the write side of a ReentrantReadWriteLock.
  template <class Hooks>
  constexpr explicit BasicCondition(detail::ExclusiveLock<Hooks, Layer>& lock)
      : queue_(lock.sync_), lock_is_mutex_(true) {}

  /// On a custom synchronizer. `release(state())` must free it, and `acquire` of that number must
  /// restore it.
  template <class Derived, class State>
  constexpr explicit BasicCondition(Synchronizer<Derived, Layer, State>& lock) : queue_(lock) {}

  void wait() { wait_once({.interruptible = true}); }
  /// An interrupt does not end this wait, and stays set.
  void wait_uninterruptibly() { wait_once({}); }

  /// Returns false if the time passed before a notification came.
  template <class Rep, class Period>
  bool wait_for(std::chrono::duration<Rep, Period> time) {
    return wait_timed(Deadline::after(time));
  }
  template <class Clock, class Duration>
  bool wait_until(std::chrono::time_point<Clock, Duration> time) {
    return wait_timed(Deadline::at(time));
  }

  /// As `wait_for`, but returns how much of `time` is left once the lock is held again, for the
  /// next wait of a loop. That is zero or less after a timeout, and may be so after a notification.
  template <class Rep, class Period>
  std::chrono::nanoseconds wait_nanos(std::chrono::duration<Rep, Period> time) {
    Deadline deadline = Deadline::after(time);
    wait_once({.interruptible = true, .deadline = &deadline});
    if constexpr (requires { deadline.time_left(); }) {
      return deadline.time_left();
    } else {
      // Where time is not modelled, either none of it has passed or all of it has.
      return deadline.expired() ? std::chrono::nanoseconds::zero() : detail::clamp_to_nanos(time);
    }
  }

  /// These wait until `ready()`, which they call with the lock held.
  template <std::predicate Ready>
  void wait(Ready ready) {
    queue_.require_lock();
    while (!ready()) wait();
  }
  template <std::predicate Ready>
  void wait_uninterruptibly(Ready ready) {
    queue_.require_lock();
    while (!ready()) wait_uninterruptibly();
  }

  /// Returns the last result of `ready()`.
  template <class Rep, class Period, std::predicate Ready>
  bool wait_for(std::chrono::duration<Rep, Period> time, Ready ready) {
    return wait_timed(Deadline::after(time), ready);
  }
  template <class Clock, class Duration, std::predicate Ready>
  bool wait_until(std::chrono::time_point<Clock, Duration> time, Ready ready) {
    return wait_timed(Deadline::at(time), ready);
  }

  void notify_one() { queue_.notify_one(); }
  void notify_all() { queue_.notify_all(); }

  [[nodiscard]] bool has_waiters() const {
    bool found = false;
    queue_.for_each_waiter([&](const auto&) { found = true; });
    return found;
  }

  [[nodiscard]] int wait_queue_length() const {
    int length = 0;
    queue_.for_each_waiter([&](const auto&) { ++length; });
    return length;
  }

  /// The longest waiter first.
  [[nodiscard]] std::vector<ThreadId> waiting_threads() const {
    std::vector<ThreadId> threads;
    queue_.for_each_waiter([&](const auto& node) {
      if (const ThreadId thread = node->thread.load()) threads.push_back(thread);
    });
    return threads;
  }

 private:
  template <class, class, class>
  friend class Synchronizer;
  friend detail::Inspector;

  bool wait_once(detail::WaitPolicy<Layer> policy) {
    using Notes = detail::SanitizerNotes<Layer>;
    if (!Notes::kEnabled || !lock_is_mutex_) return queue_.wait(policy);
    queue_.require_lock();
    const typename Notes::Unlocked unlocked(queue_.lock());
    return queue_.wait(policy);
  }

  bool wait_timed(Deadline deadline) {
    return wait_once({.interruptible = true, .deadline = &deadline});
  }

  template <class Ready>
  bool wait_timed(Deadline deadline, Ready& ready) {
    queue_.require_lock();
    while (!ready()) {
      if (!wait_timed(deadline)) return ready();
    }
    return true;
  }

  typename Layer::template Refined<detail::ConditionQueue<Layer>> queue_;
  bool lock_is_mutex_ = false;
};

}  // namespace aqs
