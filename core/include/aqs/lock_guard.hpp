#pragma once

// Guards that Clang's -Wthread-safety follows, as it does not follow libstdc++'s.

#include <chrono>
#include <mutex>

#include "aqs/errors.hpp"
#include "aqs/thread_safety.hpp"

namespace aqs {

/// Owns at most one hold of a lock, and gives it up at the end of the scope. Locking while it owns
/// one, or unlocking while it does not, throws IllegalMonitorState.
template <class Lock>
class AQS_SCOPED_CAPABILITY LockGuard {
 public:
  [[nodiscard]] explicit LockGuard(Lock& lock) AQS_ACQUIRES_LOCK(lock) : lock_(lock) {
    lock.lock();
  }
  /// Takes over a hold that the caller has.
  [[nodiscard]] LockGuard(Lock& lock, std::adopt_lock_t /*tag*/) AQS_REQUIRES(lock) : lock_(lock) {}
  [[nodiscard]] LockGuard(Lock& lock, std::defer_lock_t /*tag*/) AQS_EXCLUDES(lock)
      : lock_(lock), owns_(false) {}
  LockGuard(const LockGuard&) = delete;
  LockGuard& operator=(const LockGuard&) = delete;
  // NOLINTNEXTLINE(bugprone-exception-escape): unlocking a lock that is held does not throw.
  ~LockGuard() AQS_RELEASES {
    if (owns_) lock_.unlock();
  }

  void lock() AQS_ACQUIRES {
    unowned().lock();
    owns_ = true;
  }
  void lock_interruptibly() AQS_ACQUIRES {
    unowned().lock_interruptibly();
    owns_ = true;
  }
  [[nodiscard]] bool try_lock() AQS_TRIES { return owns_ = unowned().try_lock(); }
  template <class Rep, class Period>
  [[nodiscard]] bool try_lock_for(std::chrono::duration<Rep, Period> time) AQS_TRIES {
    return owns_ = unowned().try_lock_for(time);
  }
  template <class Clock, class Duration>
  [[nodiscard]] bool try_lock_until(std::chrono::time_point<Clock, Duration> time) AQS_TRIES {
    return owns_ = unowned().try_lock_until(time);
  }
  void unlock() AQS_RELEASES {
    if (!owns_) detail::raise<IllegalMonitorState>("unlock of a guard that owns no hold");
    lock_.unlock();
    owns_ = false;
  }

  [[nodiscard]] bool owns_lock() const { return owns_; }

 private:
  Lock& unowned() {
    if (owns_) detail::raise<IllegalMonitorState>("lock of a guard that owns a hold already");
    return lock_;
  }

  Lock& lock_;
  bool owns_ = true;
};

/// The same for a read hold.
template <class Lock>
class AQS_SCOPED_CAPABILITY SharedLockGuard {
 public:
  [[nodiscard]] explicit SharedLockGuard(Lock& lock) AQS_ACQUIRES_LOCK_SHARED(lock)
      : side_{lock}, guard_(side_) {}
  [[nodiscard]] SharedLockGuard(Lock& lock, std::adopt_lock_t tag) AQS_REQUIRES_SHARED(lock)
      : side_{lock}, guard_(side_, tag) {}
  [[nodiscard]] SharedLockGuard(Lock& lock, std::defer_lock_t tag) AQS_EXCLUDES(lock)
      : side_{lock}, guard_(side_, tag) {}
  // NOLINTNEXTLINE(modernize-use-equals-default): the analysis needs a destructor of its own.
  ~SharedLockGuard() AQS_RELEASES {}

  void lock() AQS_ACQUIRES_SHARED { guard_.lock(); }
  void lock_interruptibly() AQS_ACQUIRES_SHARED { guard_.lock_interruptibly(); }
  [[nodiscard]] bool try_lock() AQS_TRIES_SHARED { return guard_.try_lock(); }
  template <class Rep, class Period>
  [[nodiscard]] bool try_lock_for(std::chrono::duration<Rep, Period> time) AQS_TRIES_SHARED {
    return guard_.try_lock_for(time);
  }
  template <class Clock, class Duration>
  [[nodiscard]] bool try_lock_until(std::chrono::time_point<Clock, Duration> time)
      AQS_TRIES_SHARED {
    return guard_.try_lock_until(time);
  }
  void unlock() AQS_RELEASES { guard_.unlock(); }

  [[nodiscard]] bool owns_lock() const { return guard_.owns_lock(); }

 private:
  struct AQS_CAPABILITY ReadSide {
    void lock() AQS_UNANALYSED { whole.lock_shared(); }
    void lock_interruptibly() AQS_UNANALYSED { whole.lock_shared_interruptibly(); }
    bool try_lock() AQS_UNANALYSED { return whole.try_lock_shared(); }
    bool try_lock_for(auto time) AQS_UNANALYSED { return whole.try_lock_shared_for(time); }
    bool try_lock_until(auto time) AQS_UNANALYSED { return whole.try_lock_shared_until(time); }
    void unlock() AQS_UNANALYSED { whole.unlock_shared(); }

    Lock& whole;
  };

  ReadSide side_;
  LockGuard<ReadSide> guard_;
};

}  // namespace aqs
