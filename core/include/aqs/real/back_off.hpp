#pragma once

#include <algorithm>
#include <chrono>

#include "aqs/visibility.hpp"

namespace aqs::detail {

/// One thread's pause before it queues. Two threads that hammer a lock would otherwise trade it,
/// and its cache line, after every few holds, and never sleep. A thread that meets contention only
/// now and then does not pause at all.
class AQS_PROCESS_WIDE BackOff {
  using Clock = std::chrono::steady_clock;
  using Nanoseconds = std::chrono::nanoseconds;

 public:
  void pause() {
    const Clock::time_point start = Clock::now();
    const bool again = start - ended_ < kRecent + 2 * length_;
    length_ = again ? std::clamp(2 * length_, kShortest, kLongest) : Nanoseconds::zero();
    for (ended_ = start; ended_ - start < length_;) ended_ = Clock::now();
  }

 private:
  static constexpr Nanoseconds kRecent{4'000};
  static constexpr Nanoseconds kShortest{500};
  /// About what it costs to sleep and be woken.
  static constexpr Nanoseconds kLongest{16'000};

  Clock::time_point ended_;
  Nanoseconds length_{0};
};

}  // namespace aqs::detail
