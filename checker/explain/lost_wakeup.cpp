#include "checker/explain/lost_wakeup.hpp"

#include "checker/replay/replayer.hpp"

namespace aqs::check {
namespace {

/// Far more than a woken thread needs to pass any cancelled nodes and acquire.
constexpr std::size_t kMaxProbeMoves = 5'000;

void cancel_abandoned_nodes(Replayer& replayer, const HeapSnapshot& end) {
  for (QueueId id = 0; id < end.objects.queues.size(); ++id) {
    const QueueCells& queue = end.objects.queues[id];
    for (const NodeId node : end.chain(id)) {
      const std::optional<CellId> status = end.objects.nodes[node].status;
      if (!status || end.node_in(queue.head) == node || !end.is_abandoned(node)) continue;
      replayer.overwrite(*status, queue.view->cancelled);
    }
  }
}

/// Only a waiter that has acquired replaces a queue's head.
bool replaces_head(const Event& event) {
  return event.written && event.found != 0 && event.op.type->field.role == FieldRole::head;
}

}  // namespace

bool could_acquire(Program& program, std::span<const Move> moves, const HeapSnapshot& end,
                   ThreadIndex sleeper) {
  Replayer replayer(program);
  for (const Move move : moves) {
    if (replayer.objection(move)) return false;
    replayer.make(move);
  }
  cancel_abandoned_nodes(replayer, end);
  replayer.allow_spurious_wakes();
  const std::vector<Event>& events = replayer.execution().events;
  Move move{sleeper, Move::kSpuriousWake};
  for (std::size_t count = 0; count < kMaxProbeMoves && !replayer.objection(move); ++count) {
    EventId next = events.size();
    replayer.make(move);
    for (; next < events.size(); ++next) {
      if (replaces_head(events[next])) return true;
      if (events[next].ends_call()) return false;
    }
    move.choice = 0;
  }
  return false;
}

}  // namespace aqs::check
