#pragma once

// In each class, the line that an audit should blame says "wrong".

#include <aqs/aqs.hpp>
#include <atomic>
#include <memory>
#include <stdexcept>

#include "parts.hpp"

template <class Layer>
struct TestThenSet : Releases<TestThenSet<Layer>, Layer> {
  bool try_acquire(int) {
    if (this->state() != 0) return false;
    this->set_state(1);  // wrong
    return true;
  }
};

template <class Layer>
struct ClearsOwnerLate : aqs::Synchronizer<ClearsOwnerLate<Layer>, Layer> {
  bool try_acquire(int) {
    if (!this->compare_and_set_state(0, 1)) return false;
    this->set_owner(this->current_thread());
    return true;
  }
  bool try_release(int) {
    this->set_state(0);
    this->set_owner({});  // wrong
    return true;
  }
};

/// The state is twice the count, and odd while a count-down is under way.
template <class Layer>
struct HalfFinished : aqs::Synchronizer<HalfFinished<Layer>, Layer> {
  explicit HalfFinished(int count) { this->set_state(2 * count); }
  int try_acquire_shared(int) {
    const int state = this->state();
    return state == 0 || state % 2 == 1 ? 1 : -1;  // wrong
  }
  bool try_release_shared(int) {
    for (;;) {
      const int state = this->state();
      if (state == 0) return false;
      if (state % 2 == 1 || !this->compare_and_set_state(state, state - 1)) continue;
      this->set_state(state - 2);
      return state == 2;
    }
  }
};

template <class Layer>
struct ExclusiveLatch : aqs::Synchronizer<ExclusiveLatch<Layer>, Layer> {
  explicit ExclusiveLatch(int count) { this->set_state(count); }
  bool try_acquire(int) { return this->state() == 0; }  // wrong
  bool try_release(int) { return this->compare_and_set_state(1, 0); }
};

template <class Layer>
struct NeverReadsAgain : AddsPermits<NeverReadsAgain<Layer>, Layer> {
  explicit NeverReadsAgain(int permits) { this->set_state(permits); }
  int try_acquire_shared(int n) {
    const int free = this->state();
    for (;;) {
      if (free < n || this->compare_and_set_state(free, free - n)) return free - n;  // wrong
    }
  }
};

template <class Layer>
struct FreesAtFirstRelease : Reenters<FreesAtFirstRelease<Layer>, Layer> {
  bool try_release(int) {
    this->set_owner({});
    this->set_state(0);  // wrong
    return true;
  }
};

template <class Layer>
struct WakesNobody : Acquires<WakesNobody<Layer>, Layer> {
  bool try_release(int) {
    this->set_state(0);
    return false;  // wrong
  }
};

template <class Layer>
struct LatchReturnsZero : CountsDown<LatchReturnsZero<Layer>, Layer> {
  explicit LatchReturnsZero(int count) { this->set_state(count); }
  int try_acquire_shared(int) {
    if (this->state() == 0) {
      return 0;  // wrong
    }
    return -1;
  }
};

template <class Layer>
struct GivesUp : AddsPermits<GivesUp<Layer>, Layer> {
  explicit GivesUp(int permits) { this->set_state(permits); }
  int try_acquire_shared(int n) {
    const int free = this->state();
    if (free < n) return -1;
    if (this->compare_and_set_state(free, free - n)) return free - n;  // wrong
    return -1;
  }
};

/// Right for one permit at a time, and wrong in one way for more.
enum class Bulk { racy_release, gives_up, barges, wakes_nobody };

template <class Layer, Bulk kFault>
struct WrongInBulk : aqs::Synchronizer<WrongInBulk<Layer, kFault>, Layer> {
  explicit WrongInBulk(int permits) { this->set_state(permits); }
  int try_acquire_shared(int n) {
    if (kFault == Bulk::barges && n == 1 && this->has_queued_predecessors()) return -1;
    for (;;) {
      const int free = this->state();
      if (free < n) return -1;
      if (this->compare_and_set_state(free, free - n)) return free - n;
      if (kFault == Bulk::gives_up && n > 1) return -1;
    }
  }
  bool try_release_shared(int n) {
    int free = this->state();
    if (kFault == Bulk::racy_release && n > 1) return this->set_state(free + n), true;
    while (!this->compare_and_set_state(free, free + n)) free = this->state();
    return kFault != Bulk::wakes_nobody || free <= 1;
  }
};

template <class Layer>
using RacyBulkRelease = WrongInBulk<Layer, Bulk::racy_release>;
template <class Layer>
using BulkGivesUp = WrongInBulk<Layer, Bulk::gives_up>;
template <class Layer>
using BulkBarges = WrongInBulk<Layer, Bulk::barges>;
template <class Layer>
using BulkWakesNobody = WrongInBulk<Layer, Bulk::wakes_nobody>;

template <class Layer>
struct IgnoresTheQueue : Releases<IgnoresTheQueue<Layer>, Layer> {
  bool try_acquire(int) { return this->compare_and_set_state(0, 1); }  // wrong
};

template <class Layer>
struct RelaxedMember : aqs::Synchronizer<RelaxedMember<Layer>, Layer> {
  bool try_acquire(int) {
    using enum std::memory_order;
    bool free = false;
    return held.compare_exchange_strong(free, true, relaxed, seq_cst);  // wrong
  }
  bool try_release(int) {
    held = false;
    return true;
  }
  std::atomic<bool> held = false;
};

template <class Layer>
struct SpinLockOrders : aqs::Synchronizer<SpinLockOrders<Layer>, Layer> {
  bool try_acquire(int) { return !held.exchange(true, std::memory_order_acquire); }
  bool try_release(int) {
    held.store(false, std::memory_order_release);  // wrong
    return true;
  }
  std::atomic<bool> held = false;
};

template <class Layer>
struct WeakUpdates : aqs::Synchronizer<WeakUpdates<Layer>, Layer> {
  bool try_acquire(int) { return !held.load() && !held.exchange(true); }
  bool try_release(int) { return held.exchange(false, std::memory_order_acq_rel); }  // wrong
  std::atomic<bool> held = false;
};

template <class Layer>
struct WeakOnce : aqs::Synchronizer<WeakOnce<Layer>, Layer> {
  bool try_acquire(int) {
    int free = 0;
    return held.compare_exchange_weak(free, 1);  // wrong
  }
  bool try_release(int) { return held.exchange(0) == 1; }
  aqs::Atomic<Layer, int> held{0};
};

template <class Layer>
struct PlainFlag : aqs::Synchronizer<PlainFlag<Layer>, Layer> {
  bool try_acquire(int) { return held_ ? false : held_ = true; }  // wrong
  bool try_release(int) { return !(held_ = false); }              // wrong
  bool held_ = false;
};

/// The racing accesses are a struct passed by value, and one that is returned into.
template <class Layer>
struct PlainOwner : aqs::Synchronizer<PlainOwner<Layer>, Layer> {
  bool try_acquire(int) {
    if (holder == this->current_thread()) return false;  // wrong
    if (!this->compare_and_set_state(0, 1)) return false;
    holder = this->current_thread();  // wrong
    return true;
  }
  bool try_release(int) {
    holder = {};  // wrong
    this->set_state(0);
    return true;
  }
  typename Layer::ThreadId holder{};
};

template <class Layer>
struct RacesOnItsHeap : Acquires<RacesOnItsHeap<Layer>, Layer> {
  bool try_release(int) {
    this->set_state(0);
    ++*releases;  // wrong
    return true;
  }
  std::unique_ptr<int> releases = std::make_unique<int>(0);
};

template <class Layer>
struct LastReaderWakesNobody : ReadsAndWrites<LastReaderWakesNobody<Layer>, Layer> {
  bool try_release_shared(int) {
    return this->leave_as_reader() != 0;  // wrong
  }
};

template <class Layer>
struct FollowsNull : Releases<FollowsNull<Layer>, Layer> {
  bool try_acquire(int) { return *nowhere == 0; }  // wrong
  int* nowhere = nullptr;
};

template <class Layer>
struct DividesByZero : Releases<DividesByZero<Layer>, Layer> {
  bool try_acquire(int n) { return n / (n - 1) == 0; }  // wrong
};

template <class Layer>
struct LoopsForEver : Releases<LoopsForEver<Layer>, Layer> {
  bool try_acquire(int n) {
    while (n > 0) continue;  // wrong
    return true;
  }
};

template <class Layer>
struct Throws : Releases<Throws<Layer>, Layer> {
  bool try_acquire(int) {
    if (this->compare_and_set_state(0, 1)) return true;
    throw std::runtime_error("busy");  // wrong
  }
};
