#pragma once

//     aqs-check audit examples/hooks/two_permit_lock.hpp --class TwoPermitLock --contract semaphore

#include <aqs/aqs.hpp>

/// A lock that two threads can hold at once. The state is the number of free places, and the audit
/// tries other numbers than two.
template <class Layer>
class TwoPermitLock : public aqs::Synchronizer<TwoPermitLock<Layer>, Layer> {
 public:
  explicit TwoPermitLock(int places = 2) { this->set_state(places); }

  void lock() { this->acquire_shared(1); }
  void unlock() { this->release_shared(1); }

  int try_acquire_shared(int wanted) {
    for (;;) {
      const int free = this->state();
      if (free < wanted || this->compare_and_set_state(free, free - wanted)) return free - wanted;
    }
  }

  bool try_release_shared(int given) {
    for (;;) {
      const int free = this->state();
      if (this->compare_and_set_state(free, free + given)) return true;
    }
  }
};

/// A thread that loses the race for one place goes to sleep, though another place is free.
template <class Layer>
class FaultyTwoPermitLock : public aqs::Synchronizer<FaultyTwoPermitLock<Layer>, Layer> {
 public:
  explicit FaultyTwoPermitLock(int places = 2) { this->set_state(places); }

  int try_acquire_shared(int wanted) {
    const int free = this->state();
    if (free < wanted) return -1;
    return this->compare_and_set_state(free, free - wanted) ? free - wanted : -1;
  }

  bool try_release_shared(int given) {
    for (;;) {
      const int free = this->state();
      if (this->compare_and_set_state(free, free + given)) return true;
    }
  }
};
