#pragma once

#include <chrono>
#include <vector>

#include "aqs/fairness.hpp"
#include "aqs/hooks/exclusive_lock.hpp"
#include "aqs/hooks/read_write_hooks.hpp"

namespace aqs {

/// A lock for many readers or one writer, which meets the standard's SharedTimedLockable
/// requirements. The methods for writing are described in hooks/exclusive_lock.hpp.
///
/// Both sides are reentrant, up to 65,535 holds each. The writer may also read, and downgrades by
/// then unlocking. A reader that asks to write waits for ever. A new reader waits behind a writer
/// at the front of the queue or, if the lock is fair, behind any queued thread.
template <class Layer>
class AQS_CAPABILITY BasicReentrantReadWriteLock
    : public detail::ExclusiveLock<detail::ReadWriteHooks<Layer>, Layer> {
  using Hooks = detail::ReadWriteHooks<Layer>;
  using WriteSide = detail::ExclusiveLock<Hooks, Layer>;
  using WriteSide::sync_;

 public:
  using ThreadId = typename Layer::ThreadId;

  constexpr BasicReentrantReadWriteLock() : WriteSide(Fairness::non_fair) {}
  constexpr explicit BasicReentrantReadWriteLock(Fairness fairness) : WriteSide(fairness) {}

  /// An interrupt does not end the wait, and stays set.
  void lock_shared() AQS_ACQUIRES_SHARED { sync_.acquire_shared(1); }

  /// Throws Interrupted if the thread is interrupted before or during the wait.
  void lock_shared_interruptibly() AQS_ACQUIRES_SHARED { sync_.acquire_shared_interruptibly(1); }

  /// Succeeds unless another thread is writing, whoever may be queued.
  [[nodiscard]] bool try_lock_shared() AQS_TRIES_SHARED { return sync_.try_barge_shared(); }

  /// As `lock_shared_interruptibly`, but returns false once the time has passed.
  template <class Rep, class Period>
  [[nodiscard]] bool try_lock_shared_for(std::chrono::duration<Rep, Period> time) AQS_TRIES_SHARED {
    return sync_.try_acquire_shared_for(1, time);
  }
  template <class Clock, class Duration>
  [[nodiscard]] bool try_lock_shared_until(std::chrono::time_point<Clock, Duration> time)
      AQS_TRIES_SHARED {
    return sync_.try_acquire_shared_until(1, time);
  }

  /// Gives up one read hold. Throws IllegalMonitorState if the caller has none.
  [[gnu::always_inline]] void unlock_shared() AQS_RELEASES_SHARED { sync_.release_shared(1); }

  /// The calling thread's holds.
  [[nodiscard]] int read_hold_count() const { return sync_.callers_read_holds(); }
  [[nodiscard]] int write_hold_count() const { return this->hold_count(); }
  [[nodiscard]] bool is_write_locked_by_current_thread() const {
    return this->is_held_by_current_thread();
  }

  // These are for monitoring: other threads may change the answer at any moment.

  [[nodiscard]] bool is_write_locked() const { return this->is_locked(); }
  /// The read holds of all threads.
  [[nodiscard]] int read_lock_count() const {
    const int state = sync_.state();
    detail::SanitizerNotes<Layer>::saw_readers_leave(sync_);
    return Hooks::reads_in(state);
  }
  [[nodiscard]] std::vector<ThreadId> queued_reader_threads() const {
    return sync_.shared_queued_threads();
  }
  [[nodiscard]] std::vector<ThreadId> queued_writer_threads() const {
    return sync_.exclusive_queued_threads();
  }
};

}  // namespace aqs
