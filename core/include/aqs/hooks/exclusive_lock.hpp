#pragma once

#include <chrono>
#include <vector>

#include "aqs/condition.hpp"
#include "aqs/fairness.hpp"
#include "aqs/real/sanitizer_notes.hpp"
#include "aqs/thread_safety.hpp"

namespace aqs::detail {

/// What a ReentrantLock and the write side of a ReentrantReadWriteLock have in common.
template <class Hooks, class Layer>
class AQS_CAPABILITY ExclusiveLock {
  using Notes = SanitizerNotes<Layer>;

 public:
  using ThreadId = typename Layer::ThreadId;

  /// An interrupt does not end the wait, and stays set. Too many holds throw std::overflow_error.
  void lock() AQS_ACQUIRES {
    sync_.acquire(1);
    Notes::locked(sync_);
  }

  /// Throws Interrupted if the thread is interrupted before or during the wait.
  void lock_interruptibly() AQS_ACQUIRES {
    sync_.acquire_interruptibly(1);
    Notes::locked(sync_);
  }

  /// Takes a free lock even if it is fair and others wait. `try_lock_for(0s)` respects the queue.
  [[nodiscard]] bool try_lock() AQS_TRIES {
    return Notes::tried(sync_, sync_.try_take(1, Fairness::non_fair));
  }

  /// As `lock_interruptibly`, but returns false once the time has passed, and never before.
  template <class Rep, class Period>
  [[nodiscard]] bool try_lock_for(std::chrono::duration<Rep, Period> time) AQS_TRIES {
    return Notes::tried(sync_, sync_.try_acquire_for(1, time));
  }
  template <class Clock, class Duration>
  [[nodiscard]] bool try_lock_until(std::chrono::time_point<Clock, Duration> time) AQS_TRIES {
    return Notes::tried(sync_, sync_.try_acquire_until(1, time));
  }

  /// Gives up one hold. Throws IllegalMonitorState if the caller has none.
  [[gnu::always_inline]] void unlock() AQS_RELEASES {
    if (Notes::kEnabled && is_held_by_current_thread()) Notes::unlocking(sync_);
    sync_.release(1);
  }

  [[nodiscard]] bool is_fair() const { return sync_.fairness() == Fairness::fair; }
  [[nodiscard]] bool is_held_by_current_thread() const { return sync_.is_held_exclusively(); }
  /// The calling thread's exclusive holds.
  [[nodiscard]] int hold_count() const {
    return is_held_by_current_thread() ? sync_.exclusive_holds() : 0;
  }

  // These are for monitoring: other threads may change the answer at any moment.

  /// Whether any thread holds it exclusively.
  [[nodiscard]] bool is_locked() const { return sync_.exclusive_holds() != 0; }
  /// That thread, or `{}`.
  [[nodiscard]] ThreadId owner() const { return is_locked() ? sync_.owner() : ThreadId{}; }
  [[nodiscard]] bool has_queued_threads() const { return sync_.has_queued_threads(); }
  [[nodiscard]] bool has_queued_thread(ThreadId thread) const { return sync_.is_queued(thread); }
  [[nodiscard]] int queue_length() const { return sync_.queue_length(); }
  /// The longest waiter first.
  [[nodiscard]] std::vector<ThreadId> queued_threads() const { return sync_.queued_threads(); }

  /// Whether `condition` was made for this lock.
  [[nodiscard]] bool owns(const BasicCondition<Layer>& condition) const {
    return sync_.owns(condition);
  }

  // As the condition's own queries. They throw std::invalid_argument for another lock's condition.

  [[nodiscard]] bool has_waiters(const BasicCondition<Layer>& condition) const {
    return sync_.has_waiters(condition);
  }
  [[nodiscard]] int wait_queue_length(const BasicCondition<Layer>& condition) const {
    return sync_.wait_queue_length(condition);
  }
  [[nodiscard]] std::vector<ThreadId> waiting_threads(
      const BasicCondition<Layer>& condition) const {
    return sync_.waiting_threads(condition);
  }

 protected:
  constexpr explicit ExclusiveLock(Fairness fairness) : sync_(fairness) {}
  ~ExclusiveLock() { Notes::destroying(sync_); }

  typename Layer::template Refined<Hooks> sync_;

 private:
  friend BasicCondition<Layer>;
  friend Inspector;
};

}  // namespace aqs::detail
