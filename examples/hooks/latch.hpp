#pragma once

//     aqs-check audit examples/hooks/latch.hpp --class Latch --contract latch

#include <aqs/aqs.hpp>

/// Opens once, and for good. The state is the number of releases still to come.
template <class Layer>
class Latch : public aqs::Synchronizer<Latch<Layer>, Layer> {
 public:
  explicit Latch(int count = 1) { this->set_state(count); }

  int try_acquire_shared(int) { return this->state() == 0 ? 1 : -1; }

  bool try_release_shared(int) {
    for (;;) {
      const int count = this->state();
      if (count == 0) return false;
      if (this->compare_and_set_state(count, count - 1)) return count == 1;
    }
  }
};

/// In exclusive mode a release wakes one waiter, which passes and wakes nobody.
template <class Layer>
class FaultyLatch : public aqs::Synchronizer<FaultyLatch<Layer>, Layer> {
 public:
  bool try_acquire(int) { return this->state() == 1; }

  bool try_release(int) {
    this->set_state(1);
    return true;
  }
};
