#pragma once

#include <algorithm>
#include <chrono>
#include <thread>

#include "aqs/real/cancellation.hpp"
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

/// One thread's pauses while it waits for another to take a few steps. Yielding does not let a
/// thread of lower priority run, so after some rounds of one loop it sleeps instead.
class AQS_PROCESS_WIDE Relaxation {
  using Clock = std::chrono::steady_clock;

 public:
  void pause() {
    yields_ = Clock::now() - ended_ < kSameLoop ? std::min(yields_ + 1, kMostYields) : 0;
    if (yields_ < kMostYields) {
      std::this_thread::yield();
    } else {
      const Uncancellable uncancellable;
      std::this_thread::sleep_for(kSleep);
    }
    ended_ = Clock::now();
  }

 private:
  static constexpr int kMostYields = 8;
  static constexpr std::chrono::microseconds kSameLoop{20};
  static constexpr std::chrono::microseconds kSleep{20};

  Clock::time_point ended_;
  int yields_ = 0;
};

}  // namespace aqs::detail
