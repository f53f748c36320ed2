#include "checker/replay/confirm.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace aqs::check {
namespace {

/// Far more than a woken thread needs to pass any cancelled nodes and acquire.
constexpr std::size_t kMaxProbeMoves = 5'000;
/// A cycle runs for about this long, so that a loop with a small bound is not taken for endless.
constexpr std::size_t kCycleMoves = 5'000;
constexpr std::size_t kMinIterations = 3;

/// Whether two moves read and write the same. Each iteration of a cycle may have nodes of its own.
/// An engine's cycle promises no more: it may start before a value that nobody reads has settled,
/// or on another line that behaves alike.
bool is_repeat(const Execution& execution, const Event& first, const Event& second) {
  const auto same = [&](Word left, Word right) {
    return left == right || (execution.node_at(left) && execution.node_at(right));
  };
  const bool is_blind = first.written && !reads_cell(first.op.kind);
  return (is_blind || same(first.found, second.found)) &&
         same(first.written.value_or(0), second.written.value_or(0));
}

bool makes_progress(const Event& event) {
  return event.op.kind == OpKind::loop && event.op.operand != 0;
}

void cancel_abandoned_nodes(Replayer& replayer, const HeapSnapshot& end) {
  for (QueueId queue = 0; queue < end.layout.queues.size(); ++queue) {
    for (const NodeId node : end.chain(queue)) {
      const std::optional<CellId> status = end.layout.nodes[node].status;
      const bool is_head = end.node_in(end.layout.queues[queue].head) == node;
      if (!status || is_head || !end.is_abandoned(node)) continue;
      for (Word value = 0; value <= UINT8_MAX; ++value) {
        if (end.value_name(*status, value) == "CANCELLED") replayer.overwrite(*status, value);
      }
    }
  }
}

}  // namespace

std::optional<std::string> why_not_hung(const Replayer& replayer) {
  bool any_blocked = false;
  for (ThreadIndex thread = 0; thread < replayer.thread_count(); ++thread) {
    if (replayer.can_move(thread)) return replayer.execution().threads[thread] + " can still run";
    const ThreadStatus status = replayer.status(thread);
    any_blocked = any_blocked || status == ThreadStatus::parked || status == ThreadStatus::joining;
  }
  if (any_blocked) return std::nullopt;
  return "every thread has ended";
}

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
      if (events[next].type == Event::Type::acquired) return true;
      if (events[next].type == Event::Type::returned) return false;
    }
    move.choice = 0;
  }
  return false;
}

std::optional<std::string> why_no_livelock(Replayer& replayer, std::span<const Move> cycle) {
  const Execution& execution = replayer.execution();
  std::vector<EventId> first_iteration(cycle.size());
  for (EventId id = execution.events.size(), left = cycle.size(); left > 0;) {
    if (!execution.events[--id].is_move()) continue;
    first_iteration[--left] = id;
    if (makes_progress(execution.events[id])) return "the cycle makes progress";
  }

  for (std::size_t iteration = 0; iteration < std::max(kMinIterations, kCycleMoves / cycle.size());
       ++iteration) {
    for (std::size_t index = 0; index < cycle.size(); ++index) {
      if (const auto objection = replayer.objection(cycle[index])) {
        return "the cycle does not repeat: " + *objection;
      }
      const EventId id = execution.events.size();
      replayer.make(cycle[index]);
      if (makes_progress(execution.events[id])) return "the cycle makes progress";
      if (!is_repeat(execution, execution.events[first_iteration[index]], execution.events[id])) {
        return "the cycle does not repeat: " + execution.threads[cycle[index].thread] + " moves on";
      }
    }
  }
  for (ThreadIndex thread = 0; thread < replayer.thread_count(); ++thread) {
    if (replayer.can_move(thread) && std::ranges::count(cycle, thread, &Move::thread) == 0) {
      return "the cycle is unfair to " + execution.threads[thread] + ", which could run";
    }
  }
  return std::nullopt;
}

}  // namespace aqs::check
