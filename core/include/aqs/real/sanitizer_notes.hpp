#pragma once

// ThreadSanitizer sees the order that a lock gives from its atomics alone. These notes also tell it
// which objects are mutexes, so that it reports lock-order inversions and lists the locks held in a
// race. Each "pre" is followed at once by its "post", as it would ignore all that lay between.

#include "aqs/queue/wait_target.hpp"

#if defined(__SANITIZE_THREAD__)
#define AQS_THREAD_SANITIZER
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define AQS_THREAD_SANITIZER
#endif
#endif

#ifdef AQS_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace aqs::detail {

template <class Layer>
struct SanitizerNotes {
  using Lock = SynchronizerBase<Layer>;
  static constexpr bool kEnabled = false;

  static void locked(const Lock& /*lock*/) {}
  static bool tried(const Lock& /*lock*/, bool acquired) { return acquired; }
  static void unlocking(const Lock& /*lock*/) {}
  static void destroying(const Lock& /*lock*/) {}

  /// Lives while a condition has given up all holds.
  struct Unlocked {
    explicit Unlocked(const Lock& /*lock*/) {}
  };
};

#ifdef AQS_THREAD_SANITIZER

template <class Layer>
  requires requires { typename Layer::Threads; }
struct SanitizerNotes<Layer> {
  using Lock = SynchronizerBase<Layer>;
  static constexpr bool kEnabled = true;

  static void locked(const Lock& lock) { note_lock(lock, 0, 0); }
  static bool tried(const Lock& lock, bool acquired) {
    if (acquired) note_lock(lock, __tsan_mutex_try_lock, 0);
    return acquired;
  }
  static void unlocking(const Lock& lock) { note_unlock(lock, 0); }
  static void destroying(const Lock& lock) { __tsan_mutex_destroy(identity(lock), 0); }

  class Unlocked {
   public:
    explicit Unlocked(const Lock& lock)
        : lock_(lock), holds_(note_unlock(lock, __tsan_mutex_recursive_unlock)) {}
    Unlocked(const Unlocked&) = delete;
    Unlocked& operator=(const Unlocked&) = delete;
    ~Unlocked() { note_lock(lock_, __tsan_mutex_recursive_lock, holds_); }

   private:
    const Lock& lock_;
    int holds_;
  };

 private:
  /// Not the first byte, which the sanitizer already knows as the atomic state.
  static char* identity(const Lock& lock) {
    return const_cast<char*>(reinterpret_cast<const char*>(&lock)) + 1;
  }

  static void note_lock(const Lock& lock, unsigned flags, int holds) {
    flags |= __tsan_mutex_write_reentrant;
    __tsan_mutex_pre_lock(identity(lock), flags);
    __tsan_mutex_post_lock(identity(lock), flags, holds);
  }

  static int note_unlock(const Lock& lock, unsigned flags) {
    const int holds = __tsan_mutex_pre_unlock(identity(lock), flags);
    __tsan_mutex_post_unlock(identity(lock), flags);
    return holds;
  }
};

#endif

}  // namespace aqs::detail
