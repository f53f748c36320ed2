#pragma once

// Classes that reach the parts of the core which none of its own synchronizers does.

#include <aqs/aqs.hpp>
#include <stdexcept>

/// A mutex that lists its waiters while it releases.
template <class Layer>
class Lister : public aqs::Synchronizer<Lister<Layer>, Layer> {
 public:
  bool try_acquire(int /*unused*/) { return this->compare_and_set_state(0, 1); }

  bool try_release(int /*unused*/) {
    if (this->exclusive_queued_threads().size() > 2 || !this->shared_queued_threads().empty()) {
      return false;
    }
    this->set_state(0);
    return true;
  }
};

/// A mutex that fails a condition's wait. Taken with 2, it refuses to be released. Taken with 3, it
/// throws when the wait takes it again.
template <class Layer>
class Stubborn : public aqs::Synchronizer<Stubborn<Layer>, Layer> {
 public:
  bool try_acquire(int state) {
    if (state == 4) throw std::runtime_error("it is not to be taken again");
    if (!this->compare_and_set_state(0, state == 3 ? 4 : state)) return false;
    this->set_owner(this->current_thread());
    return true;
  }

  bool try_release(int state) {
    if (state == 2) return false;
    this->set_owner({});
    this->set_state(0);
    return true;
  }

  bool is_held_exclusively() { return this->owner() == this->current_thread(); }
};
