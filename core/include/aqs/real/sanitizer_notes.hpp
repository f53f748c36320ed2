#pragma once

// ThreadSanitizer sees the order that a lock gives from its atomics alone. These notes also tell it
// which objects are mutexes, so that it reports lock-order inversions and lists the locks held in a
// race. Each "pre" is followed at once by its "post", as it would ignore all that lay between.
//
// Readers count themselves in one atomic, which would order each after the last and hide a write
// under the read lock. So it is not shown their counting, and is told that they precede writers.

#include <optional>

#include "aqs/queue/synchronizer_base.hpp"
#include "aqs/real/sanitizer.hpp"

namespace aqs::detail {

template <class Layer>
struct SanitizerNotes {
  using Lock = AnySynchronizer<Layer>;
  static constexpr bool kEnabled = false;

  static void locked(const Lock& /*lock*/) {}
  static bool tried(const Lock& /*lock*/, bool acquired) { return acquired; }
  static void unlocking(const Lock& /*lock*/) {}
  static void destroying(const Lock& /*lock*/) {}
  static void saw_readers_leave(const Lock& /*lock*/) {}

  /// These live while a reader changes the count.
  struct Entering {
    explicit Entering(const auto& /*lock*/) {}
  };
  using Leaving = Entering;

  /// Lives while a condition has given up all holds.
  struct Unlocked {
    explicit Unlocked(const Lock& /*lock*/) {}
  };
};

#ifdef AQS_THREAD_SANITIZER

template <class Layer>
  requires requires { typename Layer::Threads; }
struct SanitizerNotes<Layer> {
  using Lock = AnySynchronizer<Layer>;
  static constexpr bool kEnabled = true;

  static void locked(const Lock& lock) { note_lock(lock, 0, 0); }
  static bool tried(const Lock& lock, bool acquired) {
    if (acquired) note_lock(lock, tsan::kTry, 0);
    return acquired;
  }
  static void unlocking(const Lock& lock) { note_unlock(lock, 0); }
  static void destroying(const Lock& lock) {
    saw_readers_leave(lock);
    tsan::destroy(as_mutex(lock), 0);
  }
  static void saw_readers_leave(const Lock& lock) { tsan::acquire(readers_of(lock)); }

  class Entering {
   public:
    explicit Entering(const SynchronizerBase<Layer>& lock) : lock_(lock) { unobserved_.emplace(); }
    Entering(const Entering&) = delete;
    Entering& operator=(const Entering&) = delete;
    /// A writer may have come and gone since the reader last looked.
    ~Entering() {
      unobserved_.reset();
      (void)lock_.state();
    }

   private:
    const SynchronizerBase<Layer>& lock_;
    std::optional<tsan::Unobserved> unobserved_;
  };

  class Leaving {
   public:
    explicit Leaving(const Lock& lock) {
      tsan::release(readers_of(lock));
      unobserved_.emplace();
    }

   private:
    std::optional<tsan::Unobserved> unobserved_;
  };

  class Unlocked {
   public:
    explicit Unlocked(const Lock& lock)
        : lock_(lock), holds_(note_unlock(lock, tsan::kUnlockAllHolds)) {}
    Unlocked(const Unlocked&) = delete;
    Unlocked& operator=(const Unlocked&) = delete;
    ~Unlocked() { note_lock(lock_, tsan::kLockAllHolds, holds_); }

   private:
    const Lock& lock_;
    int holds_;
  };

 private:
  // Not the first byte, which the sanitizer already knows as the atomic state.
  static const char* as_mutex(const Lock& lock) { return reinterpret_cast<const char*>(&lock) + 1; }
  static const char* readers_of(const Lock& lock) { return as_mutex(lock) + 1; }

  static void note_lock(const Lock& lock, unsigned flags, int holds) {
    saw_readers_leave(lock);
    tsan::pre_lock(as_mutex(lock), flags | tsan::kReentrant);
    tsan::post_lock(as_mutex(lock), flags | tsan::kReentrant, holds);
  }

  static int note_unlock(const Lock& lock, unsigned flags) {
    const int holds = tsan::pre_unlock(as_mutex(lock), flags);
    tsan::post_unlock(as_mutex(lock), flags);
    return holds;
  }
};

#endif

}  // namespace aqs::detail
