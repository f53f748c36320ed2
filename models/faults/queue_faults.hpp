#pragma once

#include <utility>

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
  Ref enqueue(const Ref& node) {
    if (!seeded(Fault::prev_after_cas)) return Correct::enqueue(node);
    for (;;) {
      Ref last = tail_.load();
      if (!last) {
        this->create_head();
      } else if (tail_.compare_and_set(last, node)) {
        node->prev.store(last);
        last->next.store(node);
        return last;
      }
    }
  }

  bool ready_to_park(Ref pred, const Ref& node) {
    if (!seeded(Fault::park_without_retry)) return Correct::ready_to_park(std::move(pred), node);
    const Status status = pred->status.load();
    if (status == Status::cancelled) {
      this->skip_cancelled(pred, node);
    } else if (status != Status::signal) {
      detail::compare_and_set<Layer>(pred->status, status, Status::signal);
    }
    return status != Status::cancelled;
  }

  [[nodiscard]] Ref first_waiter_after(const Ref& node) const {
    if (seeded(Fault::no_backward_scan)) return node->next.load();
    if (!seeded(Fault::forward_scan)) return Correct::first_waiter_after(node);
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

  bool splice_out(const Ref& pred, const Ref& pred_next, const Ref& node) {
    return Correct::splice_out(pred, pred_next, node) || seeded(Fault::cancel_no_wake);
  }

  bool takes_over_wakeup(const Ref& pred) {
    if (!seeded(Fault::cancel_trusts_dead_pred)) return Correct::takes_over_wakeup(pred);
    if (head_.holds(pred)) return false;
    const Status status = pred->status.load();
    return status == Status::signal ||
           (status != Status::cancelled &&
            detail::compare_and_set<Layer>(pred->status, status, Status::signal));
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
