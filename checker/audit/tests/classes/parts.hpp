#pragma once

// Correct hooks, for classes that differ only in their other ones.

#include <aqs/aqs.hpp>

template <class Derived, class Layer>
struct Acquires : aqs::Synchronizer<Derived, Layer> {
  bool try_acquire(int) { return this->compare_and_set_state(0, 1); }
};

template <class Derived, class Layer>
struct Releases : aqs::Synchronizer<Derived, Layer> {
  bool try_release(int) { return this->set_state(0), true; }
};

template <class Derived, class Layer>
struct Reenters : aqs::Synchronizer<Derived, Layer> {
  bool try_acquire(int n) {
    if (this->owner() == this->current_thread()) return this->set_state(this->state() + n), true;
    return this->compare_and_set_state(0, n) && (this->set_owner(this->current_thread()), true);
  }
};

template <class Derived, class Layer>
struct AddsPermits : aqs::Synchronizer<Derived, Layer> {
  bool try_release_shared(int n) {
    int free = this->state();
    while (!this->compare_and_set_state(free, free + n)) free = this->state();
    return true;
  }
};

template <class Derived, class Layer>
struct CountsDown : aqs::Synchronizer<Derived, Layer> {
  bool try_release_shared(int) {
    int count = this->state();
    while (count > 0 && !this->compare_and_set_state(count, count - 1)) count = this->state();
    return count == 1;
  }
};

/// The state is the number of readers, or -1 for a writer.
template <class Derived, class Layer>
struct ReadsAndWrites : Releases<Derived, Layer> {
  bool try_acquire(int) { return this->compare_and_set_state(0, -1); }
  int try_acquire_shared(int) {
    int readers = this->state();
    while (readers >= 0 && !this->compare_and_set_state(readers, readers + 1))
      readers = this->state();
    return readers >= 0 ? 1 : -1;
  }
  /// Returns how many are left.
  int leave_as_reader() {
    int readers = this->state();
    while (!this->compare_and_set_state(readers, readers - 1)) readers = this->state();
    return readers - 1;
  }
};
