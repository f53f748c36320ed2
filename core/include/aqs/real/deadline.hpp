#pragma once

#include <algorithm>
#include <chrono>

#include "aqs/real/cells.hpp"

namespace aqs::detail {

/// Rounds up, so that only a time that has passed is zero or less.
inline std::chrono::nanoseconds clamp_to_nanos(std::chrono::duration<long double, std::nano> time) {
  using Nanos = std::chrono::nanoseconds;
  if (time > Nanos::min() && time < Nanos::max()) return std::chrono::ceil<Nanos>(time);
  return time > Nanos::zero() ? Nanos::max() : Nanos::min();
}

/// A moment on any clock. Floating point holds every duration and time point without overflow,
/// the minimum and maximum too. One that is not a number has passed.
class RealDeadline {
  using Time = std::chrono::duration<long double, std::nano>;

 public:
  template <class Rep, class Period>
  static RealDeadline after(std::chrono::duration<Rep, Period> time) {
    using Clock = std::chrono::steady_clock;
    return {now_on<Clock>() + Time(time), &now_on<Clock>, kLongestSleep};
  }

  template <class Clock, class Duration>
  static RealDeadline at(std::chrono::time_point<Clock, Duration> time) {
    return {Time(time.time_since_epoch()), &now_on<Clock>,
            Clock::is_steady ? kLongestSleep : kClockCheck};
  }

  [[nodiscard]] bool expired(NoSite /*site*/ = {}) const { return !(now_() < end_); }

  [[nodiscard]] std::chrono::nanoseconds time_left() const { return clamp_to_nanos(end_ - now_()); }

  /// How long to sleep before looking at the clock again; zero if the deadline has passed.
  [[nodiscard]] std::chrono::nanoseconds next_sleep() const {
    const Time left = end_ - now_();
    if (!(left > Time::zero())) return {};
    return std::chrono::ceil<std::chrono::nanoseconds>(std::min(left, Time(longest_sleep_)));
  }

 private:
  static constexpr std::chrono::seconds kLongestSleep = std::chrono::hours(24);
  /// A clock that is not steady may be set forward during the sleep.
  static constexpr std::chrono::seconds kClockCheck{1};

  RealDeadline(Time end, Time (*now)(), std::chrono::seconds longest_sleep)
      : end_(end), now_(now), longest_sleep_(longest_sleep) {}

  template <class Clock>
  static Time now_on() {
    return Clock::now().time_since_epoch();
  }

  Time end_;
  Time (*now_)();
  std::chrono::seconds longest_sleep_;
};

}  // namespace aqs::detail
