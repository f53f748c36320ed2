#pragma once

// Classes that fit no contract. With FAULTY, each has a fault of a kind that public projects have
// shipped, and the line that an audit should blame says "wrong".

#include <aqs/aqs.hpp>
#include <atomic>
#include <chrono>
#include <mutex>
#include <utility>

#ifndef FAULTY
#define FAULTY false
#endif

template <class Layer>
class Future {
 public:
  bool set(int value) {
    if (!sync_.advance(kEmpty, FAULTY ? kDone : kWriting)) return false;
    value_ = value;
    return sync_.release_shared(1);
  }
  int get() {
    sync_.acquire_shared_interruptibly(1);
    return value_;
  }
  [[nodiscard]] bool is_done() const { return sync_.state() == kDone; }

 private:
  enum { kEmpty, kWriting, kDone };

  struct Sync : aqs::Synchronizer<Sync, Layer> {
    bool advance(int from, int to) { return this->compare_and_set_state(from, to); }  // wrong
    int try_acquire_shared(int) { return this->state() == kDone ? 1 : -1; }
    bool try_release_shared(int) { return this->set_state(kDone), true; }
  };

  Sync sync_;
  std::atomic<int> value_ = 0;
};

template <class Layer>
class UpDownLatch : public aqs::Synchronizer<UpDownLatch<Layer>, Layer> {
  friend aqs::Synchronizer<UpDownLatch, Layer>;

 public:
  explicit UpDownLatch(int count) { this->set_state(count); }

  void count_up() { move(1); }
  void count_down() { this->release_shared(1); }
  void forget() { FAULTY ? void(move(-1)) : count_down(); }
  void await() { this->acquire_shared_interruptibly(1); }
  bool await(std::chrono::milliseconds time) { return this->try_acquire_shared_for(1, time); }
  [[nodiscard]] int count() const { return this->state(); }

 private:
  int move(int by) {
    for (;;) {
      const int before = this->state();
      const int after = before + by < 0 ? 0 : before + by;
      if (this->compare_and_set_state(before, after)) return after;  // wrong
    }
  }
  int try_acquire_shared(int) { return this->state() == 0 ? 1 : -1; }
  bool try_release_shared(int by) { return move(-by) == 0; }
};

template <class Layer>
class Limit {
 public:
  explicit Limit(long most) : sync_(most) {}

  void count_up_or_await() { sync_.acquire_shared_interruptibly(1); }
  void count_down() { sync_.release_shared(1); }
  [[nodiscard]] long count() const { return sync_.used; }

 private:
  struct Sync : aqs::Synchronizer<Sync, Layer> {
    explicit Sync(long limit) : most(limit) {}
    int try_acquire_shared(int) {
      if (FAULTY) {
        if (++used <= most) return 1;
        --used;  // wrong
        return -1;
      }
      for (long seen = used; seen < most;) {
        if (used.compare_exchange_strong(seen, seen + 1)) return 1;
      }
      return -1;
    }
    bool try_release_shared(int) { return --used, true; }

    const long most;
    std::atomic<long> used = 0;
  };

  Sync sync_;
};

/// A worker's wait for the news that there is work. News stays until it is cleared.
template <class Layer>
class Doorbell {
 public:
  void ring() {
    rung_ = true;
    gate_.release_shared(1);
  }
  bool wait_for(std::chrono::milliseconds time) {
    if (FAULTY && rung_) return true;
    gate_.reset();
    if (!FAULTY && rung_) return gate_.release_shared(1);
    return gate_.try_acquire_shared_for(1, time);
  }

 private:
  struct Gate : aqs::Synchronizer<Gate, Layer> {
    void reset() { this->set_state(0); }  // wrong
    int try_acquire_shared(int) { return this->state() == 1 ? 1 : -1; }
    bool try_release_shared(int) { return this->set_state(1), true; }
  };

  Gate gate_;
  std::atomic<bool> rung_ = false;
};

/// Threads with the same key share it.
template <class Layer>
class KeyedLock {
 public:
  void lock(int key) { sync_.acquire_shared(key); }
  void unlock() { sync_.release_shared(1); }

 private:
  static constexpr int kOneKey = 1 << 16;

  struct Sync : aqs::Synchronizer<Sync, Layer> {
    int try_acquire_shared(int key) {
      for (;;) {
        const int state = this->state();
        const int holders = state % kOneKey;
        if (holders != 0 && (FAULTY ? last_key.load() : state / kOneKey) != key) return -1;
        const int joined = (FAULTY ? 0 : key * kOneKey) + holders + 1;
        if (!this->compare_and_set_state(state, joined)) continue;
        if (FAULTY) last_key = key;  // wrong
        return 1;
      }
    }
    bool try_release_shared(int) {
      for (;;) {
        const int state = this->state();
        if (this->compare_and_set_state(state, state - 1)) return state % kOneKey == 1;
      }
    }

    std::atomic<int> last_key = 0;
  };

  Sync sync_;
};

/// With FAULTY, a consumer that is woken does not look again.
template <class Layer>
class Mailbox {
 public:
  void put(int letter) {
    const std::lock_guard guard(lock_);
    while (letter_ != 0) changed_.wait();
    letter_ = letter;
    changed_.notify_all();
  }
  int take() {
    const std::lock_guard guard(lock_);
    while (letter_ == 0) {
      changed_.wait();
      if (FAULTY) break;
    }
    changed_.notify_all();
    return std::exchange(letter_, 0);  // wrong
  }

 private:
  aqs::BasicReentrantLock<Layer> lock_;
  aqs::BasicCondition<Layer> changed_{lock_};
  int letter_ = 0;
};
