#pragma once

// Correct classes that fit no contract.

#include <aqs/aqs.hpp>
#include <cstdint>
#include <stdexcept>

template <class Layer>
class BoundedSemaphore {
 public:
  BoundedSemaphore(int permits, int most) : sync_(permits, most) {
    if (most < 1 || permits > most) throw std::invalid_argument("too many permits");
  }

  void acquire(int permits) { sync_.acquire_shared(permits); }
  bool try_acquire() { return sync_.try_acquire_shared(1) >= 0; }
  void release(int permits) { sync_.release_shared(permits); }

 private:
  struct Sync : aqs::Synchronizer<Sync, Layer> {
    Sync(int permits, int limit) : most(limit) { this->set_state(permits); }
    int try_acquire_shared(int wanted) {
      for (;;) {
        const int free = this->state();
        if (free < wanted) return -1;
        if (this->compare_and_set_state(free, free - wanted)) return free - wanted;
      }
    }
    bool try_release_shared(int given) {
      for (;;) {
        const int free = this->state();
        if (free + given > most) throw std::overflow_error("more permits than were taken");
        if (this->compare_and_set_state(free, free + given)) return true;
      }
    }

    const int most;
  };

  Sync sync_;
};

/// It starts at -1, so that nobody can take it until its first unlock.
template <class Layer>
class WorkerLock : public aqs::Synchronizer<WorkerLock<Layer>, Layer> {
 public:
  WorkerLock() { this->set_state(-1); }

  void lock() { this->acquire(1); }
  bool try_lock() { return try_acquire(1); }
  void unlock() { this->release(1); }
  [[nodiscard]] bool is_locked() const { return this->state() != 0; }
  [[nodiscard]] bool is_mine() const { return this->owner() == this->current_thread(); }

  bool try_acquire(int) {
    if (!this->compare_and_set_state(0, 1)) return false;
    this->set_owner(this->current_thread());
    return true;
  }
  bool try_release(int) {
    this->set_owner({});
    this->set_state(0);
    return true;
  }
};

/// A latch with no count, and no methods but those that it inherits.
template <class Layer>
struct OneShot : aqs::Synchronizer<OneShot<Layer>, Layer> {
  int try_acquire_shared(int) { return this->state() == 1 ? 1 : -1; }
  bool try_release_shared(int) { return this->set_state(1), true; }
};

/// A waiter passes if the gate has been open at any time since it came.
template <class Layer>
class Turnstile {
 public:
  void open() { sync_.release_shared(1); }
  void wait() { sync_.acquire_shared(sync_.state()); }

 private:
  struct Sync : aqs::LongSynchronizer<Sync, Layer> {
    Sync() { this->set_state(std::int64_t{1} << 40); }
    int try_acquire_shared(std::int64_t came_in) { return this->state() != came_in ? 1 : -1; }
    bool try_release_shared(std::int64_t) {
      for (;;) {
        const std::int64_t round = this->state();
        if (this->compare_and_set_state(round, round + 1)) return true;
      }
    }
  };

  Sync sync_;
};
