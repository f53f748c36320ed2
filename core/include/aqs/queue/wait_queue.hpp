#pragma once

// The queue of Doug Lea's AbstractQueuedSynchronizer, as of JDK 8, with later fixes.
//
//     head                                tail
//    [SIGNAL] <-prev- [SIGNAL, A] <-prev- [0, B]
//             -next->             -next->
//
// 1. The head stands for whoever acquired last. It has no thread and is never cancelled. Both ends
//    are null until a thread first has to wait.
// 2. The `prev` links from the tail reach every waiter. Once a node is in the queue, only its own
//    thread changes its `prev`, and only to skip cancelled nodes. When a cancellation is over,
//    the node is retired, and the sweeper may link it past other retired nodes.
// 3. `next` is a short cut. Null, or a cancelled node, means "walk back from the tail".
// 4. Only the thread whose predecessor is the head tries to acquire, so only it moves the head.
//    Threads that have not queued may overtake it.
// 5. A thread parks only after it has seen SIGNAL on its predecessor and then failed once more. A
//    releaser changes the state and then reads the status. One of the two sees the other's write,
//    provided that all four accesses are sequentially consistent.

#include "aqs/queue/late_unpark.hpp"
#include "aqs/queue/node_list.hpp"
#include "aqs/queue/rollback.hpp"
#include "aqs/queue/wait_policy.hpp"

namespace aqs::detail {

template <class Layer>
class WaitQueue : public NodeList<Layer> {
 protected:
  using NodeList<Layer>::head_;
  using NodeList<Layer>::tail_;
  using NodeList<Layer>::self;

 public:
  using Ref = NodeRef<Layer>;

  /// Waits, with `node` already appended, until `attempt()` is not negative. A positive result says
  /// that another shared attempt may succeed too. An interrupt that does not end the wait sets
  /// `interrupted`, and the caller must restore it unless `attempt` throws.
  template <class Attempt>
  WaitEnd wait_for_turn(const Ref& node, Mode mode, Attempt attempt, WaitPolicy<Layer> policy,
                        bool& interrupted) {
    Rollback rollback([&] { self().leave_after_throw(node, interrupted); });
    const WaitEnd end = retry_until_done(node, mode, attempt, policy, interrupted);
    rollback.dismiss();
    if (end != WaitEnd::succeeded) self().cancel(node);
    return end;
  }

  /// Follows an exclusive release.
  [[gnu::always_inline]] void wake_first(LateUnpark<Layer>& late) {
    const BorrowedRef<Layer> head = head_.borrow();
    if (head.node && head.node->status.load() != Status::none) {
      late.begin();
      wake_successor_of(head);
    }
  }

  /// Follows a shared release. If the first waiter is awake already, it may have made its attempt
  /// too early to see this release, so PROPAGATE tells it to wake the next.
  [[gnu::always_inline]] void wake_shared(LateUnpark<Layer>& late) {
    for (;;) {
      const BorrowedRef<Layer> head = head_.borrow();
      if (head.node && tail_.peek() != head.node) {
        const Status status = head.node->status.load();
        if (status == Status::signal) late.begin();
        if (status != Status::propagate && !wake_or_propagate(head, status)) continue;
      }
      // A thread that became head meanwhile may have looked at the old head too soon.
      if (head_.peek() == head.node) return;
    }
  }

  /// Moves a node here from a condition, unless its thread has stopped waiting for a signal.
  bool transfer_signalled(const Ref& node) {
    if (!compare_and_set<Layer>(node->status, Status::condition, Status::none)) return false;
    const Ref pred = this->enqueue(node);
    const Status status = pred->status.load();
    if (status == Status::cancelled ||
        !compare_and_set<Layer>(pred->status, status, Status::signal)) {
      // Nobody is bound to wake the thread, so it must find a predecessor for itself.
      Layer::unpark(node->thread.load());
    }
    return true;
  }

  /// Moves the caller's node here from a condition, after a timeout or an interrupt. Returns
  /// whether that came before any signal.
  bool transfer_unsignalled(const Ref& node) {
    if (compare_and_set<Layer>(node->status, Status::condition, Status::none)) {
      this->enqueue(node);
      return true;
    }
    while (!this->contains(node)) Layer::relax();
    return false;
  }

  // The steps of an acquisition.

  /// Whether `pred` has promised a wake-up. If not, works towards one; the caller must try again.
  bool ready_to_park(Ref pred, const Ref& node) {
    const Status status = pred->status.load();
    if (status == Status::signal) return true;
    if (status != Status::cancelled) {
      compare_and_set<Layer>(pred->status, status, Status::signal);
      return self().may_park_after_asking();
    }
    do {
      pred = step_back(pred, node);
    } while (pred->status.load() == Status::cancelled);
    pred->next.store(node);
    return false;
  }

  /// A release just before SIGNAL was set woke nobody.
  static bool may_park_after_asking() { return false; }

  void become_head(const Ref& node) {
    head_.store(node);
    node->thread.store({});
    node->prev.store(nullptr);
  }

  void propagate(const Ref& old_head, const Ref& node, bool more_available) {
    if (!more_available && !self().release_may_be_pending(old_head)) return;
    const Ref next = node->next.load();
    LateUnpark<Layer> late;
    if (self().may_lead_to_shared(next)) wake_shared(late);
  }

  /// A concurrent release leaves its mark on whichever head it saw.
  bool release_may_be_pending(const Ref& old_head) {
    if (asks_for_wakeup(old_head->status.load())) return true;
    const Ref head = head_.load();
    return asks_for_wakeup(head->status.load());
  }

  /// A cancelled node may hide a shared one, which it has left to this thread to wake.
  static bool may_lead_to_shared(const Ref& next) {
    if (!next || next->mode.load() == Mode::shared) return true;
    return next->status.load() == Status::cancelled;
  }

  void wake_successor(const Ref& node) {
    const Status status = node->status.load();
    if (asks_for_wakeup(status)) compare_and_set<Layer>(node->status, status, Status::none);
    const Ref successor = self().successor_to_wake(node);
    if (successor) Layer::unpark(successor->thread.load());
  }

  Ref successor_to_wake(const Ref& node) { return this->first_waiter_after(node); }

  // The steps of a cancellation.

  void leave_after_throw(const Ref& node, bool interrupted) {
    self().cancel(node);
    if (interrupted) restore_interrupt<Layer>();
  }

  void cancel(const Ref& node) {
    node->thread.store({});
    Ref pred = node->prev.load();
    while (pred->status.load() == Status::cancelled) pred = step_back(pred, node);
    // If this changes, another thread has mended the link, and the swaps below rightly fail.
    const Ref pred_next = pred->next.load();
    node->status.store(Status::cancelled);

    if (tail_.holds(node)) {
      if (tail_.compare_and_set(node, pred)) {
        pred->next.compare_and_set(pred_next, nullptr);
        return retire(node);
      }
    }
    if (takes_over_wakeup(pred)) {
      const Ref next = node->next.load();
      if (next && next->status.load() != Status::cancelled) {
        pred->next.compare_and_set(pred_next, next);
      }
    } else {
      self().hand_on_wakeup(node);
    }
    node->next.store(node);
    retire(node);
  }

  /// A node with no thread may already have looked for a successor, and found the cancelling one.
  static bool still_waits(const Ref& pred) { return static_cast<bool>(pred->thread.load()); }

  /// The cancelled node may have used up a wake-up that was meant for the queue.
  void hand_on_wakeup(const Ref& node) { wake_successor(node); }

 private:
  [[gnu::noinline]] void wake_successor_of(BorrowedRef<Layer> head) { wake_successor(Ref(head)); }

  /// Returns false if the status changed under it.
  [[gnu::noinline]] bool wake_or_propagate(BorrowedRef<Layer> seen, Status status) {
    const Ref head(seen);
    if (status == Status::none) {
      return compare_and_set<Layer>(head->status, Status::none, Status::propagate);
    }
    if (!compare_and_set<Layer>(head->status, Status::signal, Status::none)) return false;
    wake_successor(head);
    return true;
  }

  template <class Attempt>
  WaitEnd retry_until_done(const Ref& node, Mode mode, Attempt attempt, WaitPolicy<Layer> policy,
                           bool& interrupted) {
    for (;;) {
      Ref pred = node->prev.load();
      if (head_.holds(pred)) {
        if (const int result = attempt(); result >= 0) {
          self().become_head(node);
          if (mode == Mode::shared) self().propagate(pred, node, result > 0);
          pred->next.store(nullptr);
          return WaitEnd::succeeded;
        }
      }
      if (policy.out_of_time()) return WaitEnd::timed_out;
      if (!ready_to_park(std::move(pred), node)) continue;
      policy.park();
      if (Layer::take_interrupt()) {
        if (policy.interruptible) return WaitEnd::interrupted;
        interrupted = true;
      }
    }
  }

  /// Not before the wake-up has been handed on: the walk that finds the successor stops at `node`.
  static void retire(const Ref& node) {
    if (!Layer::collects_garbage()) node->links.retire();
  }

  /// Links `node` past its cancelled predecessor `pred`, and returns its new one.
  static Ref step_back(const Ref& pred, const Ref& node) {
    Ref earlier = pred->prev.load();
    node->prev.store(earlier);
    return earlier;
  }

  /// Whether `pred` is now sure to wake whoever follows the node that is being cancelled.
  bool takes_over_wakeup(const Ref& pred) {
    if (head_.holds(pred)) return false;
    const Status status = pred->status.load();
    if (status == Status::cancelled) return false;
    if (status != Status::signal) {
      if (!compare_and_set<Layer>(pred->status, status, Status::signal)) return false;
    }
    return self().still_waits(pred);
  }
};

}  // namespace aqs::detail
