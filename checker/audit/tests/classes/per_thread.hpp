#pragma once

// Classes with code that runs outside their hooks, or that tell threads apart in unusual ways.

#include <aqs/aqs.hpp>
#include <atomic>
#include <exception>
#include <functional>
#include <memory>

#include "parts.hpp"

/// Counts each thread's holds in its private storage.
template <class Layer>
struct PrivateHolds : aqs::Synchronizer<PrivateHolds<Layer>, Layer> {
  struct Holds {
    std::unique_ptr<int> count = std::make_unique<int>(0);
  };

  bool try_acquire(int) {
    int& count = *Layer::template thread_private<Holds>().count;
    if (count == 0 && !this->compare_and_set_state(0, 1)) return false;
    ++count;
    return true;
  }
  bool try_release(int) {
    if (--*Layer::template thread_private<Holds>().count != 0) return false;
    this->set_state(0);
    return true;
  }
};

/// A thread that has tried the lock writes to it as it ends, with no lock.
template <class Layer>
struct RacesAtThreadExit : Releases<RacesAtThreadExit<Layer>, Layer> {
  struct Visitor {
    ~Visitor() { ++*departures; }
    int* departures = nullptr;
  };

  bool try_acquire(int) {
    Layer::template thread_private<Visitor>().departures = &departures;
    return this->compare_and_set_state(0, 1);
  }

  int departures = 0;
};

/// Throws an exception of its own, or of no standard type, when asked for 2 or 3.
template <class Layer>
struct ThrowsItsOwn : Releases<ThrowsItsOwn<Layer>, Layer> {
  struct Payload {
    std::unique_ptr<std::atomic<int>> code = std::make_unique<std::atomic<int>>(1);
  };
  struct Error : std::exception, Payload {
    [[nodiscard]] const char* what() const noexcept override {
      return *this->code == 1 ? "one at a time" : "";
    }
  };

  bool try_acquire(int amount) {
    if (amount == 2) throw Error();
    if (amount == 3) throw Payload();
    return this->compare_and_set_state(0, 1);
  }
};

/// Uses the Layer's memory in the way that its constructor's argument picks.
template <class Layer>
struct UsesLayerMemory : Releases<UsesLayerMemory<Layer>, Layer> {
  struct CheckResult {
    typename Layer::template Plain<int> value;
  };
  struct Node {
    aqs::Atomic<Layer, int> value;
  };

  explicit UsesLayerMemory(int chosen) : way(chosen) {
    if (way == 1) Layer::template thread_private<int>() = 1;
    if (way == 2) Layer::template make<Node>();
  }

  bool try_acquire(int) {
    if (way == 3) Layer::template make<Node>()->value = 1;
    if (way == 4) Layer::template thread_private<CheckResult>().value.store(1);
    return this->compare_and_set_state(0, 1);
  }

  const int way;
};

template <class Layer>
struct GoesByThreadNumber : Releases<GoesByThreadNumber<Layer>, Layer> {
  using ThreadId = typename Layer::ThreadId;

  explicit GoesByThreadNumber(int use) : hashes(use == 1) {}

  bool try_acquire(int) {
    const ThreadId self = this->current_thread();
    const bool is_favoured = hashes ? std::hash<ThreadId>()(self) % 2 == 0 : latest.load() < self;
    latest = self;
    return this->compare_and_set_state(0, is_favoured ? 2 : 1);
  }

  const bool hashes;
  std::atomic<ThreadId> latest;
};
