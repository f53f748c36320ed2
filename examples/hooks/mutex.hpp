#pragma once

//     aqs-check audit examples/hooks/mutex.hpp --class Mutex --contract mutex

#include <aqs/aqs.hpp>

/// The state is 1 while it is held.
template <class Layer>
class Mutex : public aqs::Synchronizer<Mutex<Layer>, Layer> {
 public:
  bool try_acquire(int) { return this->compare_and_set_state(0, 1); }

  bool try_release(int) {
    this->set_state(0);
    return true;
  }
};

/// Two threads can both see 0 before either stores 1.
template <class Layer>
class FaultyMutex : public aqs::Synchronizer<FaultyMutex<Layer>, Layer> {
 public:
  bool try_acquire(int) {
    if (this->state() != 0) return false;
    this->set_state(1);
    return true;
  }

  bool try_release(int) {
    this->set_state(0);
    return true;
  }
};
