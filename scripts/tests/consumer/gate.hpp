#pragma once

#include <aqs/aqs.hpp>

template <class Layer>
class Gate : public aqs::Synchronizer<Gate<Layer>, Layer> {
 public:
  bool try_acquire(int) { return this->compare_and_set_state(0, 1); }

  bool try_release(int) {
    this->set_state(0);
#ifdef GATE_WAKES_NOBODY
    return false;
#else
    return true;
#endif
  }
};
