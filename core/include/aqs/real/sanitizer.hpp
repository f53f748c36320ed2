#pragma once

// What the library tells ThreadSanitizer. The runtime's functions are declared here, since some
// installations of Clang lack its headers.

#include <cstddef>

#if defined(__SANITIZE_THREAD__)
#define AQS_THREAD_SANITIZER
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define AQS_THREAD_SANITIZER
#endif
#endif

#ifdef AQS_PRIVATE_COPY
#undef AQS_THREAD_SANITIZER
#endif

namespace aqs::detail::tsan {

#ifdef AQS_THREAD_SANITIZER

// Under names of our own, so that they cannot clash with a program's declarations.
#pragma GCC visibility push(default)
void acquire(const void* token) __asm__("__tsan_acquire");
void release(const void* token) __asm__("__tsan_release");
void pre_lock(const void* mutex, unsigned flags) __asm__("__tsan_mutex_pre_lock");
void post_lock(const void* mutex, unsigned flags, int holds) __asm__("__tsan_mutex_post_lock");
int pre_unlock(const void* mutex, unsigned flags) __asm__("__tsan_mutex_pre_unlock");
void post_unlock(const void* mutex, unsigned flags) __asm__("__tsan_mutex_post_unlock");
void destroy(const void* mutex, unsigned flags) __asm__("__tsan_mutex_destroy");
void ignore_order(const char* file, int line) __asm__("AnnotateIgnoreSyncBegin");
void heed_order(const char* file, int line) __asm__("AnnotateIgnoreSyncEnd");
void ignore_accesses(const char* file, int line) __asm__("AnnotateIgnoreWritesBegin");
void heed_accesses(const char* file, int line) __asm__("AnnotateIgnoreWritesEnd");
void allow_races(const char* file, int line, const void* start, std::size_t size,
                 const char* why) __asm__("AnnotateBenignRaceSized");
#pragma GCC visibility pop

inline constexpr unsigned kReentrant = 1U << 1U;
inline constexpr unsigned kTry = 1U << 4U;
inline constexpr unsigned kLockAllHolds = 1U << 6U;
inline constexpr unsigned kUnlockAllHolds = 1U << 7U;

/// While this lives, what the thread does orders nothing. Otherwise the library's own bookkeeping
/// would order threads that the program does not, and hide their races.
struct Unobserved {
  Unobserved() {
    ignore_order(__FILE__, __LINE__);
    ignore_accesses(__FILE__, __LINE__);
  }
  Unobserved(const Unobserved&) = delete;
  Unobserved& operator=(const Unobserved&) = delete;
  ~Unobserved() {
    heed_accesses(__FILE__, __LINE__);
    heed_order(__FILE__, __LINE__);
  }
};

template <class T>
void handed_on_unobserved(const T& record) {
  allow_races(__FILE__, __LINE__, &record, sizeof(T), "passes from an exited thread to a new one");
}

#else

struct [[maybe_unused]] Unobserved {};

template <class T>
void handed_on_unobserved(const T& /*record*/) {}

#endif

}  // namespace aqs::detail::tsan
