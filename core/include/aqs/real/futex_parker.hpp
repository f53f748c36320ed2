#pragma once

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstdint>
#include <optional>

#include "aqs/visibility.hpp"

namespace aqs {

/// A Parker on one Linux futex. Waking a thread that is not asleep makes no system call.
class AQS_PROCESS_WIDE FutexParker {
 public:
  bool wait(std::optional<std::chrono::nanoseconds> time) {
    std::uint32_t idle = 0;
    if ((!time || time->count() > 0) && word_.compare_exchange_strong(idle, kAsleep)) sleep(time);
    return (word_.exchange(0) & kPermit) != 0;
  }

  void unpark() { post(kPermit); }
  void nudge() { post(kNudged); }

 private:
  static constexpr std::uint32_t kPermit = 1;
  static constexpr std::uint32_t kNudged = 2;
  static constexpr std::uint32_t kAsleep = 4;

  /// What SYS_futex takes, even where `time_t` has been widened.
  struct KernelTime {
    long seconds;
    long nanoseconds;
  };

  void post(std::uint32_t bit) {
    if (word_.fetch_or(bit) == kAsleep) futex(FUTEX_WAKE_PRIVATE, 1, nullptr);
  }

  void sleep(std::optional<std::chrono::nanoseconds> time) {
    if (!time) return futex(FUTEX_WAIT_PRIVATE, kAsleep, nullptr);
    const auto seconds = std::chrono::floor<std::chrono::seconds>(*time);
    const KernelTime relative{static_cast<long>(seconds.count()),
                              static_cast<long>((*time - seconds).count())};
    futex(FUTEX_WAIT_PRIVATE, kAsleep, &relative);
  }

  /// Each way in which the call can fail only means "look at the word again".
  void futex(int operation, std::uint32_t value, const KernelTime* time) {
    const int callers_errno = errno;
    syscall(SYS_futex, &word_, operation, value, time);
    errno = callers_errno;
  }

  std::atomic<std::uint32_t> word_{0};
};

}  // namespace aqs
