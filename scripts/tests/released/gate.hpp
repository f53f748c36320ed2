#pragma once

#include <aqs/aqs.hpp>

/// Two threads can both pass the test before either sets the state.
template <class Layer>
struct Gate : aqs::Synchronizer<Gate<Layer>, Layer> {
  bool try_acquire(int /*unused*/) {
    if (this->state() != 0) return false;
    this->set_state(1);
    return true;
  }
  bool try_release(int /*unused*/) {
    this->set_state(0);
    return true;
  }
};
