#pragma once

// The queue of Doug Lea's AbstractQueuedSynchronizer, as of JDK 8, with later fixes. Each step
// names its counterpart there.
//
//     head                                tail
//    [SIGNAL] <-prev- [SIGNAL, A] <-prev- [0, B]
//             -next->             -next->
//
// It descends from the CLH lock of Craig, Landin and Hagersten: a thread joins with one atomic
// swing of the tail, and what it needs to know is in its predecessor's node. It differs in four
// ways.
//
// - A CLH waiter spins, and ours parks. A releaser must therefore find it, hence `next`, and must
//   know when to pay for waking it, hence SIGNAL.
// - A CLH waiter stays until it is served, and ours may time out or be interrupted. Its successor
//   then needs a new predecessor, hence a `prev` that others can follow, and CANCELLED.
// - A CLH release hands the lock over, so all wait while the heir is being scheduled. Here the
//   first place only gives the right to try, and a running thread may take the state sooner.
// - One shared release may admit many waiters, who wake each other in turn, hence PROPAGATE.
//
// The invariants:
//
// 1. The head stands for whoever acquired last. It has no thread and is never cancelled. Both ends
//    are null until a thread first has to wait.
// 2. The `prev` links from the tail reach every waiter. Once a node is in the queue, only its own
//    thread changes its `prev`, and only to skip cancelled nodes. When a cancellation is over,
//    the node is retired, and the sweeper may link it past other retired nodes.
// 3. `next` is a short cut. Null, or a cancelled node, means "walk back from the tail".
// 4. Only the thread whose predecessor is the head tries to acquire, so only it moves the head.
// 5. A thread parks only after it has seen SIGNAL on its predecessor and then failed once more. A
//    releaser changes the state and then reads the status. One of the two sees the other's write,
//    provided that all four accesses are sequentially consistent.

#include <utility>

#include "aqs/queue/late_unpark.hpp"
#include "aqs/queue/node_list.hpp"
#include "aqs/queue/rollback.hpp"
#include "aqs/queue/wait_policy.hpp"
#include "aqs/queue/wait_target.hpp"

namespace aqs::detail {

template <class Layer>
class WaitQueue : public NodeList<Layer> {
 public:
  using Ref = NodeRef<Layer>;

  // Acquiring. `attempt()` calls the hook: it is negative on failure, and positive if another
  // shared attempt may succeed too.

  /// All of an acquisition after its first attempt. Returns false on a timeout.
  /// JDK: `addWaiter`, and the rest of `acquire` and its variants.
  template <class Attempt>
  bool acquire(Attempt attempt, const WaitTarget<Layer>& target, WaitPolicy<Layer> policy) {
    if (policy.out_of_time()) return false;
    const QueueStay<Layer> stay(*this);
    const Ref node = this->new_waiter(target.shared ? Mode::shared : Mode::exclusive);
    self().enqueue(node);
    bool interrupted = false;
    const WaitEnd end = wait_for_turn(node, attempt, target, policy, interrupted);
    if (end == WaitEnd::interrupted) raise<Interrupted>();
    if (interrupted) restore_interrupt<Layer>();
    return end == WaitEnd::succeeded;
  }

  /// The acquire loop. An interrupt that does not end the wait sets `interrupted`, and the caller
  /// must restore it unless `attempt` throws.
  /// JDK: `acquireQueued`, `doAcquireShared`, and their timed and interruptible forms.
  template <class Attempt>
  WaitEnd wait_for_turn(const Ref& node, Attempt attempt, const WaitTarget<Layer>& target,
                        WaitPolicy<Layer> policy, bool& interrupted) {
    const typename Layer::Waiting waiting(target);
    Rollback rollback([&] { self().leave_after_throw(node, interrupted); });
    WaitEnd end = WaitEnd::timed_out;
    for (;;) {
      Ref pred = node->prev.load();
      if (head_.holds(pred)) {
        if (const int result = attempt(); result >= 0) {
          become_head(node);
          if (target.shared) self().propagate(pred, node, result > 0);
          pred->next.store(nullptr);
          rollback.dismiss();
          return WaitEnd::succeeded;
        }
      }
      if (policy.out_of_time()) break;
      if (!self().ready_to_park(std::move(pred), node)) continue;
      policy.park();
      if (!Layer::take_interrupt()) continue;
      if (policy.interruptible) {
        end = WaitEnd::interrupted;
        break;
      }
      interrupted = true;
    }
    rollback.dismiss();
    self().cancel(node);
    return end;
  }

  /// Appends `node`, and returns its predecessor. JDK: `enq`.
  Ref enqueue(const Ref& node) {
    for (;;) {
      Ref last = tail_.load();
      if (!last) {
        create_head();
        continue;
      }
      // `prev` comes first, so that a walk from the tail never meets a gap.
      node->prev.store(last);
      if (tail_.compare_and_set(last, node)) {
        last->next.store(node);
        return last;
      }
    }
  }

  /// The head comes first, so that whoever finds a tail also finds a head. JDK: part of `enq`.
  void create_head() {
    const Ref placeholder = Sweeper<Layer>::new_node();
    if (head_.compare_and_set(nullptr, placeholder)) {
      tail_.store(placeholder);
    } else {
      Layer::relax();
    }
  }

  /// Whether `pred` has promised a wake-up. If not, works towards one. The caller must then try
  /// again, since a release just before SIGNAL was set woke nobody.
  /// JDK: `shouldParkAfterFailedAcquire`.
  bool ready_to_park(Ref pred, const Ref& node) {
    const Status status = pred->status.load();
    if (status == Status::signal) return true;
    if (status == Status::cancelled) {
      skip_cancelled(pred, node);
    } else {
      compare_and_set<Layer>(pred->status, status, Status::signal);
    }
    return false;
  }

  /// Links `node`, in both directions, past the cancelled nodes from `pred` back.
  /// JDK: part of `shouldParkAfterFailedAcquire`.
  void skip_cancelled(Ref& pred, const Ref& node) {
    do {
      pred = step_back(pred, node);
    } while (pred->status.load() == Status::cancelled);
    pred->next.store(node);
  }

  /// JDK: `setHead`.
  void become_head(const Ref& node) {
    head_.store(node);
    node->thread.store({});
    node->prev.store(nullptr);
  }

  /// A new shared head passes a wake-up on. JDK: the second half of `setHeadAndPropagate`.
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

  // Releasing.

  /// Follows an exclusive release. JDK: the second half of `release`.
  [[gnu::always_inline]] void wake_first(LateUnpark<Layer>& late) {
    const BorrowedRef<Layer> head = head_.borrow();
    if (head.node && head.node->status.load() != Status::none) {
      late.begin();
      wake_successor_of(head);
    }
  }

  /// Follows a shared release. If the first waiter is awake already, it may have made its attempt
  /// too early to see this release, so PROPAGATE tells it to wake the next. JDK: `doReleaseShared`.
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

  /// Returns false if the status changed under it. JDK: part of `doReleaseShared`.
  [[gnu::noinline]] bool wake_or_propagate(BorrowedRef<Layer> seen, Status status) {
    const Ref head(seen);
    if (status == Status::none) {
      return compare_and_set<Layer>(head->status, Status::none, Status::propagate);
    }
    if (!compare_and_set<Layer>(head->status, Status::signal, Status::none)) return false;
    wake_successor(head);
    return true;
  }

  /// JDK: `unparkSuccessor`.
  void wake_successor(const Ref& node) {
    const Status status = node->status.load();
    if (asks_for_wakeup(status)) compare_and_set<Layer>(node->status, status, Status::none);
    const Ref successor = self().first_waiter_after(node);
    if (successor) Layer::unpark(successor->thread.load());
  }

  // Cancelling.

  /// JDK: `cancelAcquire`.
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
    // The node may have used up a wake-up that was meant for the queue.
    if (!self().splice_out(pred, pred_next, node)) wake_successor(node);
    node->next.store(node);
    retire(node);
  }

  /// Leaves the successor of `node` to `pred`. False if `pred` cannot be relied on to wake it.
  bool splice_out(const Ref& pred, const Ref& pred_next, const Ref& node) {
    if (!self().takes_over_wakeup(pred)) return false;
    const Ref next = node->next.load();
    if (next && next->status.load() != Status::cancelled) {
      pred->next.compare_and_set(pred_next, next);
    }
    return true;
  }

  /// Whether `pred` is now sure to wake whoever follows the node that is being cancelled.
  bool takes_over_wakeup(const Ref& pred) {
    if (head_.holds(pred)) return false;
    const Status status = pred->status.load();
    if (status == Status::cancelled) return false;
    if (status != Status::signal) {
      if (!compare_and_set<Layer>(pred->status, status, Status::signal)) return false;
    }
    // A node with no thread may already have looked for a successor, and found the cancelling one.
    return static_cast<bool>(pred->thread.load());
  }

  /// JDK: the `finally` of `acquireQueued`.
  void leave_after_throw(const Ref& node, bool interrupted) {
    self().cancel(node);
    if (interrupted) restore_interrupt<Layer>();
  }

  // Joining from a condition.

  /// Moves a node here, unless its thread has stopped waiting for a signal.
  /// JDK: `transferForSignal`.
  bool transfer_signalled(const Ref& node) {
    if (!compare_and_set<Layer>(node->status, Status::condition, Status::none)) return false;
    const Ref pred = self().enqueue(node);
    const Status status = pred->status.load();
    if (status == Status::cancelled ||
        !compare_and_set<Layer>(pred->status, status, Status::signal)) {
      // Nobody is bound to wake the thread, so it must find a predecessor for itself.
      Layer::unpark(node->thread.load());
    }
    return true;
  }

  /// Moves the caller's node here after a timeout or an interrupt. Returns whether that came before
  /// any signal. JDK: `transferAfterCancelledWait`.
  bool transfer_unsignalled(const Ref& node) {
    if (compare_and_set<Layer>(node->status, Status::condition, Status::none)) {
      self().enqueue(node);
      return true;
    }
    while (!this->contains(node)) Layer::relax();
    return false;
  }

 protected:
  using NodeList<Layer>::head_;
  using NodeList<Layer>::tail_;

 private:
  /// This queue, as the Layer has refined it. For real threads, that is this class itself.
  auto& self() { return static_cast<typename Layer::template Refined<WaitQueue>&>(*this); }

  /// Keeps the reserving of a hazard slot out of a release that has nobody to wake.
  [[gnu::noinline]] void wake_successor_of(BorrowedRef<Layer> head) { wake_successor(Ref(head)); }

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
};

}  // namespace aqs::detail
