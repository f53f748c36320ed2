#include "models/specs/queue_inspector.hpp"

#include <string>

#include "models/layer/checked.hpp"

namespace aqs::check {
namespace {

using Node = detail::NodePtr<CheckingLayer>;

[[noreturn, gnu::noinline]] void broken(const CallSite& declaration, std::string_view flaw) {
  fail(Failure::invariant,
       "after every thread has ended, the queue of " + std::string(declaration.text) + " " +
           std::string(flaw),
       declaration.site);
}

}  // namespace

Address QueueInspector::state_cell() const { return Inspector::state_cell(*base_); }

int QueueInspector::state() const {
  const GhostScope ghost(Ghost::glued);
  return base_->state();
}

Word QueueInspector::last_waiter() const {
  const GhostScope ghost;
  Node node = Inspector::tail(*base_);
  while (node && !node->thread.load()) node = node->prev.peek();
  return node.word();
}

bool QueueInspector::still_waits(Word waiter) const {
  const GhostScope ghost(Ghost::glued);
  // A node that has just become the head still has its thread, and its link to the old head.
  const Node head = Inspector::head(*base_);
  for (Node node = Inspector::tail(*base_); node && node != head; node = node->prev.peek()) {
    if (node == Node(waiter)) return static_cast<bool>(node->thread.load());
  }
  return false;
}

void QueueInspector::check_at_rest(const CallSite& declaration, bool cancellations_overlap) const {
  const GhostScope ghost(Ghost::glued);
  const Node head = Inspector::head(*base_);
  for (Node node = Inspector::tail(*base_); node != head; node = node->prev.peek()) {
    if (!node) broken(declaration, "has no path of prev links from its tail to its head");
    if (node->status.load() != detail::Status::cancelled) {
      broken(declaration, "holds a node that is not cancelled, though nobody waits");
    }
    if (!cancellations_overlap) broken(declaration, "still holds a cancelled node");
  }
  if (!head) return;
  if (head->prev.peek()) broken(declaration, "has a head that is still linked to older nodes");
  if (head->thread.load()) broken(declaration, "has a head that still names a thread");
}

}  // namespace aqs::check
