#include "checker/replay/confirm.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace aqs::check {
namespace {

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

}  // namespace

std::optional<std::string> why_not_hung(const Replayer& replayer) {
  bool any_blocked = false;
  for (ThreadIndex thread = 0; thread < replayer.thread_count(); ++thread) {
    if (replayer.can_move(thread)) return replayer.execution().threads[thread] + " can still run";
    if (thread < kMaxRefereedThreads && (replayer.in_calls() & set_of(thread)) != 0) continue;
    const ThreadStatus status = replayer.status(thread);
    any_blocked = any_blocked || status == ThreadStatus::parked || status == ThreadStatus::joining;
  }
  if (any_blocked) return std::nullopt;
  return replayer.in_calls() != 0 ? "the calls that are left may wait" : "every thread has ended";
}

std::optional<Complaint> wrongful_sleep(Replayer& replayer) {
  if (!replayer.is_at_rest()) return std::nullopt;
  std::optional<Complaint> complaint = replayer.complaint_of_rest();
  replayer.allow_spurious_wakes();
  for (ThreadIndex thread = 0; thread < replayer.thread_count() && !complaint; ++thread) {
    if ((replayer.in_calls() & set_of(thread)) == 0) continue;
    Move move{thread, Move::kSpuriousWake};
    for (std::size_t count = 0; count < kCycleMoves && !replayer.objection(move); ++count) {
      if (replayer.next_op(thread) == OpKind::end_call) return Complaint{.thread = thread};
      replayer.make(move);
      move.choice = 0;
    }
  }
  return complaint;
}

std::optional<std::string> why_no_livelock(Replayer& replayer, std::span<const Move> cycle) {
  const Execution& execution = replayer.execution();
  const auto makes_progress = [&](const Event& event) {
    return event.op.kind == OpKind::loop && event.op.operand != 0 && !replayer.must_end();
  };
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
    if (replayer.can_move(thread) && !replayer.is_idle(thread) &&
        std::ranges::count(cycle, thread, &Move::thread) == 0) {
      return "the cycle is unfair to " + execution.threads[thread] + ", which could run";
    }
  }
  return std::nullopt;
}

}  // namespace aqs::check
