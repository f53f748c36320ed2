#pragma once

#include <chrono>
#include <vector>

#include "aqs/fairness.hpp"
#include "aqs/hooks/semaphore_hooks.hpp"

namespace aqs {

/// A counting semaphore. Any thread may release, and a release happens before the acquisitions
/// that follow it. Several permits are taken all at once or not at all, and a waiter that wants
/// many holds up the waiters behind it. A negative `permits` argument throws std::invalid_argument.
///
/// A thread may destroy it as soon as its own acquisition returns, if no other will use it again.
template <class Layer>
class BasicSemaphore {
 public:
  using ThreadId = typename Layer::ThreadId;

  /// The count may start below zero, so that releases have to come first.
  constexpr explicit BasicSemaphore(int permits, Fairness fairness = Fairness::non_fair)
      : sync_(permits, fairness) {}

  /// Throws Interrupted if the thread is interrupted before or during the wait.
  void acquire(int permits = 1) { sync_.acquire_shared_interruptibly(valid(permits)); }
  /// An interrupt does not end the wait, and stays set.
  void acquire_uninterruptibly(int permits = 1) { sync_.acquire_shared(valid(permits)); }

  /// Takes free permits even if the semaphore is fair and others wait.
  [[nodiscard]] bool try_acquire(int permits = 1) {
    return sync_.try_take(valid(permits), Fairness::non_fair) >= 0;
  }

  /// As `acquire`, but returns false once the time has passed, and never before.
  template <class Rep, class Period>
  [[nodiscard]] bool try_acquire_for(int permits, std::chrono::duration<Rep, Period> time) {
    return sync_.try_acquire_shared_for(valid(permits), time);
  }
  template <class Rep, class Period>
  [[nodiscard]] bool try_acquire_for(std::chrono::duration<Rep, Period> time) {
    return try_acquire_for(1, time);
  }
  template <class Clock, class Duration>
  [[nodiscard]] bool try_acquire_until(int permits, std::chrono::time_point<Clock, Duration> time) {
    return sync_.try_acquire_shared_until(valid(permits), time);
  }
  template <class Clock, class Duration>
  [[nodiscard]] bool try_acquire_until(std::chrono::time_point<Clock, Duration> time) {
    return try_acquire_until(1, time);
  }

  /// Throws std::overflow_error, and changes nothing, if the count would pass INT_MAX.
  [[gnu::always_inline]] void release(int permits = 1) { sync_.release_shared(valid(permits)); }

  /// Sets the count to zero, and returns what it was.
  int drain_permits() {
    const int drained = sync_.drain();
    // Forgiving a debt lets a thread through that waits for no permits.
    if (drained < 0) sync_.release_shared(0);
    return drained;
  }

  /// Takes permits away without waiting, below zero if need be.
  void reduce_permits(int permits) { sync_.reduce(valid(permits)); }

  [[nodiscard]] bool is_fair() const { return sync_.fairness() == Fairness::fair; }

  // These are for monitoring: other threads may change the answer at any moment.

  [[nodiscard]] int available_permits() const { return sync_.state(); }
  [[nodiscard]] bool has_queued_threads() const { return sync_.has_queued_threads(); }
  [[nodiscard]] int queue_length() const { return sync_.queue_length(); }
  /// The longest waiter first.
  [[nodiscard]] std::vector<ThreadId> queued_threads() const { return sync_.queued_threads(); }

 private:
  friend detail::Inspector;

  static int valid(int permits) {
    return detail::non_negative(permits, "a number of permits is negative");
  }

  detail::SemaphoreHooks<Layer> sync_;
};

}  // namespace aqs
