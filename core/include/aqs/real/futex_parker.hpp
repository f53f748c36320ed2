#pragma once

#include <linux/futex.h>
#include <pthread.h>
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
  static constexpr bool kShipped = true;

  bool wait(std::optional<std::chrono::nanoseconds> time) { return wait_with(&futex, time); }
  bool wait_cancellably(std::optional<std::chrono::nanoseconds> time) {
    return wait_with(&cancellable_futex, time);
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

  using Word = std::atomic<std::uint32_t>;
  using Call = void (*)(Word&, int operation, std::uint32_t value, const KernelTime*);

  bool wait_with(Call call, std::optional<std::chrono::nanoseconds> time) {
    std::uint32_t idle = 0;
    if ((!time || time->count() > 0) && word_.compare_exchange_strong(idle, kAsleep)) {
      sleep(call, time);
    }
    return (word_.exchange(0) & kPermit) != 0;
  }

  void post(std::uint32_t bit) {
    if (word_.fetch_or(bit) == kAsleep) futex(word_, FUTEX_WAKE_PRIVATE, 1, nullptr);
  }

  void sleep(Call call, std::optional<std::chrono::nanoseconds> time) {
    if (!time) return call(word_, FUTEX_WAIT_PRIVATE, kAsleep, nullptr);
    const auto seconds = std::chrono::floor<std::chrono::seconds>(*time);
    const KernelTime relative{static_cast<long>(seconds.count()),
                              static_cast<long>((*time - seconds).count())};
    call(word_, FUTEX_WAIT_PRIVATE, kAsleep, &relative);
  }

  /// Each way in which the call can fail only means "look at the word again".
  static void futex(Word& word, int operation, std::uint32_t value, const KernelTime* time) {
    const int callers_errno = errno;
    syscall(SYS_futex, &word, operation, value, time);
    errno = callers_errno;
  }

  /// A bare system call can be cancelled only asynchronously. The unwinder may then start at any
  /// instruction here, so this frame must have nothing to clean up, not even for a sanitizer.
#ifdef __clang__
  [[clang::disable_sanitizer_instrumentation]]
#endif
  [[gnu::noinline, gnu::no_sanitize_thread, gnu::no_sanitize_address]] static void
  cancellable_futex(Word& word, int operation, std::uint32_t value, const KernelTime* time) {
    const int callers_errno = errno;
    int type = PTHREAD_CANCEL_DEFERRED;
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, &type);
    syscall(SYS_futex, &word, operation, value, time);
    pthread_setcanceltype(type, &type);
    errno = callers_errno;
  }

  Word word_{0};
};

}  // namespace aqs
