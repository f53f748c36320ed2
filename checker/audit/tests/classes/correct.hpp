#pragma once

#include <aqs/aqs.hpp>
#include <atomic>
#include <cstring>
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "parts.hpp"

/// Its state is in its own atomic, and it has private hooks.
template <class Layer>
class OwnAtomic : public aqs::Synchronizer<OwnAtomic<Layer>, Layer> {
  friend aqs::Synchronizer<OwnAtomic, Layer>;

  bool try_acquire(int) { return !held_.test_and_set(); }
  bool try_release(int) { return held_.clear(), true; }

  std::atomic_flag held_;
};

/// Neither its initialiser nor its code on the real layer is any concern of the audit.
inline OwnAtomic<aqs::RealLayer> shipped;
inline void use_shipped() { shipped.acquire(1), std::cout << "held\n"; }

/// Each release asks for a wake-up, and the state is no count of holds.
template <class Layer>
struct OddReentrant : aqs::Synchronizer<OddReentrant<Layer>, Layer> {
  OddReentrant() { this->set_state(kFree); }
  bool try_acquire(int n) {
    if (!is_held_exclusively()) {
      if (!this->compare_and_set_state(kFree, kTaken)) return false;
      this->set_owner(this->current_thread());
    }
    holds += n;
    return true;
  }
  bool try_release(int n) {
    if ((holds -= n) != 0) return true;
    this->set_owner({});
    this->set_state(kFree);
    return true;
  }
  bool is_held_exclusively() { return this->owner() == this->current_thread(); }

  static constexpr int kFree = 42;
  static constexpr int kTaken = -7;
  int holds = 0;
};

/// Its permits are in an atomic on the heap, which it updates with a weak compare-and-exchange.
template <class Layer>
struct HeapSemaphore : aqs::Synchronizer<HeapSemaphore<Layer>, Layer> {
  explicit HeapSemaphore(int permits) : free(std::make_unique<std::atomic<long>>(permits)) {}
  int try_acquire_shared(int n) {
    long seen = free->load();
    while (seen >= n && !free->compare_exchange_weak(seen, seen - n)) continue;
    return seen >= n ? 1 : -1;
  }
  bool try_release_shared(int n) { return *free += n, true; }

  const std::unique_ptr<std::atomic<long>> free;
};

/// A release asks for a wake-up only if somebody is queued.
template <class Layer>
struct SparingRwLock : ReadsAndWrites<SparingRwLock<Layer>, Layer> {
  bool try_release_shared(int) {
    return this->leave_as_reader() == 0 && this->has_queued_threads();
  }
};

/// It works only if every kind of member keeps the value that was last put in it.
template <class Layer>
struct ManyMembers : aqs::Synchronizer<ManyMembers<Layer>, Layer> {
  struct Pair {
    short low;
    long high;
  };

  virtual ~ManyMembers() = default;
  virtual int one() const { return 1; }

  bool try_acquire(int) {
    if (!this->compare_and_set_state(0, one())) return false;
    const bool was_clear = !holder && flag == 0 && pairs[1].high == 0 && list[1] == 0;
    holder = this->current_thread();
    flag = 1;
    pairs[0] = {3, 4};
    pairs[1] = pairs[0];
    pairs[1] = pairs[flag];
    list[1] = 5;
    return was_clear && name == "members";
  }
  bool try_release(int) {
    const bool was_set = holder == this->current_thread() && flag == 1 && kept == 9 &&
                         pairs[1].low == 3 && pairs[1].high == 4 && list[1] == 5;
    if (!was_set) throw std::logic_error("a member of " + name + " lost its value");
    holder.reset();
    flag = 0;
    std::memset(pairs, 0, sizeof pairs);
    list[1] = 0;
    this->set_state(0);
    return true;
  }

  std::optional<typename Layer::ThreadId> holder;
  unsigned flag : 1 = 0;
  unsigned kept : 5 = 9;
  Pair pairs[2]{};
  std::vector<int> list = std::vector<int>(2);
  const std::string name = "members";
};

template <class Layer>
struct FairLock : aqs::detail::LockHooks<Layer> {
  FairLock() : aqs::detail::LockHooks<Layer>(aqs::Fairness::fair) {}
};

template <class Layer>
struct FairRwLock : aqs::detail::ReadWriteHooks<Layer> {
  FairRwLock() : aqs::detail::ReadWriteHooks<Layer>(aqs::Fairness::fair) {}
};

template <class Layer>
struct FairSemaphore : aqs::detail::SemaphoreHooks<Layer> {
  explicit FairSemaphore(int n) : aqs::detail::SemaphoreHooks<Layer>(n, aqs::Fairness::fair) {}
};
