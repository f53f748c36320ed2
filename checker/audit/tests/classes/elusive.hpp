#pragma once

// Each is wrong only for a client that a fixed list of scenarios is unlikely to have.

#include <aqs/aqs.hpp>
#include <atomic>
#include <chrono>
#include <mutex>
#include <string>

#include "parts.hpp"

/// After three turns in a row, a thread takes it with no compare-and-set.
template <class Layer>
struct Biased : Releases<Biased<Layer>, Layer> {
  bool try_acquire(int) {
    const typename Layer::ThreadId caller = this->current_thread();
    if (favourite.load() == caller && this->state() == 0) return this->set_state(1), true;
    if (!this->compare_and_set_state(0, 1)) return false;
    turns = last == caller ? turns + 1 : 1;
    last = caller;
    favourite.store(turns >= 3 ? caller : typename Layer::ThreadId{});
    return true;
  }

  aqs::Atomic<Layer, typename Layer::ThreadId> favourite{};
  typename Layer::ThreadId last{};
  int turns = 0;
};

/// A reader yields only to a writer that is first in the queue.
template <class Layer>
struct HalfFair : ReadsAndWrites<HalfFair<Layer>, Layer> {
  using Base = ReadsAndWrites<HalfFair, Layer>;

  bool try_acquire(int n) { return !this->has_queued_predecessors() && Base::try_acquire(n); }
  int try_acquire_shared(int n) {
    return this->first_queued_is_exclusive() ? -1 : Base::try_acquire_shared(n);
  }
  bool try_release_shared(int) { return this->leave_as_reader() == 0; }
};

/// An acquire that leaves permits does not see what the releaser wrote.
template <class Layer>
struct RelaxedInPlenty : aqs::Synchronizer<RelaxedInPlenty<Layer>, Layer> {
  explicit RelaxedInPlenty(int permits) : free(permits) {}
  int try_acquire_shared(int n) {
    constexpr auto kRelaxed = std::memory_order_relaxed;
    int seen = free.load(kRelaxed);
    if (seen > n && free.compare_exchange_strong(seen, seen - n, kRelaxed)) return 1;
    for (seen = free; seen >= n;) {
      if (free.compare_exchange_strong(seen, seen - n)) return 1;
    }
    return -1;
  }
  bool try_release_shared(int n) { return free += n, true; }

  std::atomic<int> free;
};

/// The holder can take it again only while nobody is queued.
template <class Layer>
struct ReentersOnlyAlone : Reenters<ReentersOnlyAlone<Layer>, Layer> {
  bool try_acquire(int n) {
    return !this->has_queued_predecessors() && Reenters<ReentersOnlyAlone, Layer>::try_acquire(n);
  }
  bool try_release(int n) {
    const int holds = this->state() - n;
    if (holds == 0) this->set_owner({});
    this->set_state(holds);
    return holds == 0;
  }
};

/// Wrong only for an argument beyond its own constant.
template <class Layer>
class Batches {
 public:
  int add(int items) {
    if (items <= kLargestBatch) return total_.fetch_add(items);
    const int before = total_;
    total_ = before + items;
    return before;
  }

 private:
  static constexpr int kLargestBatch = 16;
  std::atomic<int> total_ = 0;
};

template <class Layer>
class TwoFaults {
 public:
  int next_ticket() {
    const int ticket = tickets_;
    tickets_ = ticket + 1;
    return ticket;
  }
  void visit() { ++visits_; }

 private:
  std::atomic<int> tickets_ = 0;
  int visits_ = 0;
};

/// Its fault is beyond any client's reach, and one method is beyond the audit's.
template <class Layer>
class Odometer {
 public:
  void drive() {
    if (++miles_ == 1'000'000) {
      miles_ = 0;  // unreached
    }
  }
  void rename(const std::string& name) { miles_ = static_cast<int>(name.size()); }

 private:
  std::atomic<int> miles_ = 0;
};

/// An interrupted waiter stays counted.
template <class Layer>
class ForgetsToLeave {
 public:
  void wait() {
    ++waiters_;
    gate_.acquire_shared_interruptibly(1);
    --waiters_;
  }
  void open() {
    gate_.release_shared(1);
    while (waiters_ != 0) continue;
  }

 private:
  struct Gate : aqs::Synchronizer<Gate, Layer> {
    int try_acquire_shared(int) { return this->state() == 1 ? 1 : -1; }
    bool try_release_shared(int) { return this->set_state(1), true; }
  };

  Gate gate_;
  std::atomic<int> waiters_ = 0;
};

/// Correct, though its count is one too high for a moment.
template <class Layer>
class Overshoots {
 public:
  void visit() { ++count_, --count_; }
  [[nodiscard]] int count() const { return count_; }

 private:
  std::atomic<int> count_ = 0;
};

/// It is done before it has its value, which only a query shows.
template <class Layer>
class EarlyPromise {
 public:
  void set(int value) {
    if (!is_done_.exchange(true)) value_ = value;
  }
  [[nodiscard]] int peek() const { return is_done_ ? value_.load() : -1; }

 private:
  std::atomic<bool> is_done_ = false;
  std::atomic<int> value_ = 0;
};

/// Two takes in a row wake one of two threads that wait for room.
template <class Layer>
class WakesOnlyWhenFull {
 public:
  void put() {
    const std::lock_guard guard(lock_);
    while (items_ == 2) has_room_.wait_uninterruptibly();
    ++items_;
  }
  bool poll() {
    const std::lock_guard guard(lock_);
    if (items_ == 2) has_room_.notify_one();
    return items_ > 0 && items_-- > 0;
  }

 private:
  aqs::BasicReentrantLock<Layer> lock_;
  aqs::BasicCondition<Layer> has_room_{lock_};
  int items_ = 0;
};

/// A waiter that is notified as its time runs out leaves the token, and tells nobody.
template <class Layer>
class SwallowsANotice {
 public:
  void give() {
    const std::lock_guard guard(lock_);
    ++tokens_;
    has_token_.notify_one();
  }
  void take() {
    const std::lock_guard guard(lock_);
    while (tokens_ == 0) has_token_.wait_uninterruptibly();
    --tokens_;
  }
  bool take_within(std::chrono::nanoseconds time) {
    const std::lock_guard guard(lock_);
    while (tokens_ == 0) {
      time = has_token_.wait_nanos(time);
      if (time.count() <= 0) return false;
    }
    return --tokens_, true;
  }

 private:
  aqs::BasicReentrantLock<Layer> lock_;
  aqs::BasicCondition<Layer> has_token_{lock_};
  int tokens_ = 0;
};

/// `take` spins while it holds the lock that `put` needs.
template <class Layer>
class SpinsUnderItsLock {
 public:
  void put() {
    const std::lock_guard guard(lock_);
    while (is_full_) emptied_.wait_uninterruptibly();
    is_full_ = true;
  }
  void take() {
    const std::lock_guard guard(lock_);
    while (!is_full_) continue;
    is_full_ = false;
    emptied_.notify_one();
  }

 private:
  aqs::BasicReentrantLock<Layer> lock_;
  aqs::BasicCondition<Layer> emptied_{lock_};
  bool is_full_ = false;
};

/// Its count of holds sticks at three, so the third of four releases frees it.
template <class Layer>
struct Saturates : aqs::Synchronizer<Saturates<Layer>, Layer> {
  bool try_acquire(int) {
    if (this->compare_and_set_state(0, 1)) return this->set_owner(this->current_thread()), true;
    if (this->owner() != this->current_thread()) return false;
    if (this->state() < 3) this->set_state(this->state() + 1);
    return true;
  }
  bool try_release(int) {
    const int left = this->state() - 1;
    if (left == 0) this->set_owner({});
    this->set_state(left);
    return left == 0;
  }
};

/// `bump` tries again when it has succeeded.
template <class Layer>
struct CountsForEver {
  void bump() {
    for (int seen = count; count.compare_exchange_strong(seen, seen + 1);) ++seen;
  }

  std::atomic<int> count{0};
};

/// Anybody may empty it, and doing so forgets to wake a producer.
template <class Layer>
class ClearsInSilence {
 public:
  void put() {
    const std::lock_guard guard(lock_);
    while (is_full_) emptied_.wait();
    is_full_ = true;
  }
  void clear() {
    const std::lock_guard guard(lock_);
    is_full_ = false;
  }

 private:
  aqs::BasicReentrantLock<Layer> lock_;
  aqs::BasicCondition<Layer> emptied_{lock_};
  bool is_full_ = false;
};
