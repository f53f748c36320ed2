#pragma once

#include "aqs/queue/wait_queue.hpp"
#include "models/faults/fault.hpp"
#include "models/layer/checking_layer.hpp"

namespace aqs::check {

/// The wait queue, with a wrong version of each step that has a fault.
template <class Layer>
class FaultyWaitQueue : public detail::WaitQueue<Layer> {
  using Correct = detail::WaitQueue<Layer>;
  using Ref = detail::NodeRef<Layer>;
  using Status = detail::Status;
  using detail::NodeList<Layer>::head_;
  using detail::NodeList<Layer>::tail_;

 public:
  /// No fault: this is how a lost wake-up is told from a deadlock.
  void become_head(const Ref& node) {
    note({.event = Note::Event::acquired});
    Correct::become_head(node);
  }

  bool try_append(const Ref& last, const Ref& node) {
    if (!seeded(Fault::prev_after_cas)) return Correct::try_append(last, node);
    if (!tail_.compare_and_set(last, node)) return false;
    node->prev.store(last);
    return true;
  }

  static bool may_park_after_asking() {
    return seeded(Fault::park_without_retry) || Correct::may_park_after_asking();
  }

  Ref successor_to_wake(const Ref& node) {
    if (seeded(Fault::no_backward_scan)) return node->next.load();
    if (!seeded(Fault::forward_scan)) return Correct::successor_to_wake(node);
    Ref walker = node->next.load();
    while (walker && walker->status.load() == Status::cancelled) {
      const Ref next = walker->next.load();
      walker = next == walker ? nullptr : next;
    }
    return walker;
  }

  void wake_shared(detail::LateUnpark<Layer>& late) {
    if (!seeded(Fault::no_propagate)) return Correct::wake_shared(late);
    this->wake_first(late);
  }

  void propagate(const Ref& old_head, const Ref& node, bool more_available) {
    if (!seeded(Fault::no_propagate)) return Correct::propagate(old_head, node, more_available);
    if (!more_available || node->status.load() == Status::none) return;
    if (may_lead_to_shared(node->next.load())) this->wake_successor(node);
  }

  bool release_may_be_pending(const Ref& old_head) {
    if (!seeded(Fault::no_head_recheck)) return Correct::release_may_be_pending(old_head);
    return asks_for_wakeup(old_head->status.load());
  }

  static bool may_lead_to_shared(const Ref& next) {
    if (!seeded(Fault::reader_behind_timeout)) return Correct::may_lead_to_shared(next);
    return !next || next->mode.load() == detail::Mode::shared;
  }

  void leave_after_throw(const Ref& node, bool interrupted) {
    if (!seeded(Fault::hook_throw_no_cancel)) {
      return Correct::leave_after_throw(node, interrupted && !seeded(Fault::lost_interrupt));
    }
    if (interrupted) detail::restore_interrupt<Layer>();
  }

  void cancel(const Ref& node) {
    if (!seeded(Fault::keeps_cancelled_nodes)) return Correct::cancel(node);
    node->thread.store({});
    node->status.store(Status::cancelled);
    this->wake_successor(node);
  }

  static bool still_waits(const Ref& pred) {
    return seeded(Fault::cancel_trusts_dead_pred) || Correct::still_waits(pred);
  }

  void hand_on_wakeup(const Ref& node) {
    if (!seeded(Fault::cancel_no_wake)) Correct::hand_on_wakeup(node);
  }

  [[nodiscard]] bool has_waiters() const {
    if (!seeded(Fault::stale_tail_query)) return Correct::has_waiters();
    const Ref head = head_.load();
    return !tail_.holds(head);
  }

  [[nodiscard]] bool has_waiter_before_caller() const {
    if (seeded(Fault::stale_tail_query)) {
      const Ref tail = tail_.load();
      const Ref head = head_.load();
      return head != tail && next_is_not_caller(head);
    }
    if (seeded(Fault::head_before_tail)) {
      const Ref head = head_.load();
      return !tail_.holds(head) && next_is_not_caller(head);
    }
    return Correct::has_waiter_before_caller();
  }

 private:
  static bool next_is_not_caller(const Ref& head) {
    const Ref next = head->next.load();
    return !next || next->thread.load() != Layer::current_thread();
  }
};

template <class Layer>
struct WithFaults<detail::WaitQueue<Layer>> {
  using type = FaultyWaitQueue<Layer>;
};

}  // namespace aqs::check
