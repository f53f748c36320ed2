#pragma once

#include <chrono>

#include "aqs/errors.hpp"
#include "aqs/hooks/latch_hooks.hpp"

namespace aqs {

/// A gate that opens for good when it has been counted down to zero. Each `count_down` that
/// lowers the count happens before every wait that finds the gate open.
///
/// Its only waiter may destroy it as soon as the wait returns.
template <class Layer>
class BasicCountDownLatch {
 public:
  /// Throws std::invalid_argument if `count` is negative.
  constexpr explicit BasicCountDownLatch(int count)
      : sync_(detail::non_negative(count, "a latch's count is negative")) {}

  /// Does nothing at zero.
  void count_down() { sync_.release_shared(1); }

  /// Throws Interrupted if the thread is interrupted before or during the wait.
  void wait() { sync_.acquire_shared_interruptibly(1); }

  /// As `wait`, but returns false once the time has passed, and never before.
  template <class Rep, class Period>
  [[nodiscard]] bool wait_for(std::chrono::duration<Rep, Period> time) {
    return sync_.try_acquire_shared_for(1, time);
  }
  template <class Clock, class Duration>
  [[nodiscard]] bool wait_until(std::chrono::time_point<Clock, Duration> time) {
    return sync_.try_acquire_shared_until(1, time);
  }

  [[nodiscard]] int count() const { return sync_.state(); }

 private:
  friend detail::Inspector;

  detail::LatchHooks<Layer> sync_;
};

}  // namespace aqs
