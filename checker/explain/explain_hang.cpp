#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

#include "checker/explain/blame.hpp"
#include "checker/explain/explain.hpp"
#include "reports/text/phrases.hpp"

namespace aqs::check {
namespace {

/// Where a sleeping thread's node is.
struct Place {
  QueueId queue = 0;
  NodeId node = 0;
  std::vector<NodeId> ahead;  ///< Front first, starting with the head.
};

std::optional<Place> place_of(const HeapSnapshot& heap, ThreadIndex thread) {
  for (QueueId queue = 0; queue < heap.objects.queues.size(); ++queue) {
    Place place{.queue = queue};
    for (const NodeId node : heap.chain(queue)) {
      place.node = node;
      if (heap.node_of(thread) == node && !place.ahead.empty()) return place;
      place.ahead.push_back(node);
    }
  }
  return std::nullopt;
}

bool waits_on_condition(const HeapSnapshot& heap, ThreadIndex thread) {
  const std::optional<NodeId> node = heap.node_of(thread);
  return node && heap.has_status(*node, &QueueView::on_condition);
}

std::string state_text(const HeapSnapshot& heap, const QueueCells& queue) {
  if (!queue.state) return "";
  return fmt::format("{} is {}", heap.cell_name(*queue.state),
                     heap.value_name(*queue.state, heap.value(queue.state)));
}

/// The owner; or, for a lock that readers hold, the threads that have raised its state from zero.
std::vector<ThreadIndex> holders_of(const HeapSnapshot& heap, const Place& place) {
  const QueueCells& queue = heap.objects.queues[place.queue];
  if (is_thread_word(heap.value(queue.owner))) return {thread_of(heap.value(queue.owner))};
  if (heap.is_shared(place.node) || heap.value(queue.state) == 0) return {};
  if (heap.execution.cells[*queue.state].initial != 0) return {};
  std::vector<std::int64_t> shares(heap.execution.threads.size());
  for (const Event& event : heap.execution.events) {
    if (event.cell != queue.state || !event.written) continue;
    shares[event.thread] += static_cast<std::int64_t>(*event.written - event.found);
  }
  std::vector<ThreadIndex> holders;
  for (std::size_t thread = 0; thread < shares.size(); ++thread) {
    if (shares[thread] > 0) holders.push_back(static_cast<ThreadIndex>(thread));
  }
  return holders;
}

struct Blockage {
  std::string reason;
  std::vector<ThreadIndex> blockers;
};

Blockage wait_in_queue(const TraceBuilder& builder, ThreadIndex thread, const Place& place) {
  const HeapSnapshot& heap = builder.heap;
  const QueueCells& queue = heap.objects.queues[place.queue];
  const std::vector<ThreadIndex> holders = holders_of(heap, place);
  std::vector<std::string> names;
  for (const ThreadIndex holder : holders) {
    const bool ended = heap.execution.events.back().statuses[holder] == ThreadStatus::finished;
    names.push_back(holder == thread ? "itself"
                                     : builder.trace.threads[holder] + (ended ? " (ended)" : ""));
  }
  if (!names.empty())
    return {fmt::format("for {}, held by {}", queue.name, list_of(names)), holders};

  for (const NodeId node : place.ahead) {
    const Word waiter = heap.value(heap.objects.nodes[node].thread);
    if (!is_thread_word(waiter) || heap.is_abandoned(node)) continue;
    return {"behind " + heap.thread_name(waiter), {thread_of(waiter)}};
  }
  if (!queue.state) return {"for a release that nobody is left to make", {}};
  return {fmt::format("while {}, which nobody is left to change", state_text(heap, queue)), {}};
}

Blockage wait_of(const TraceBuilder& builder, ThreadIndex thread) {
  const Event& last = builder.event_of(*builder.last_step_of(thread));
  const Op& op = last.op;
  if (last.awaited && op.wait != Wait::forever)
    return {"for a notification that nobody is left to send"};
  if (last.awaited) {
    const Word owner = builder.heap.value(last.awaited);
    return {fmt::format("for {}, held by {}", builder.heap.monitor_name(*last.awaited),
                        builder.heap.thread_name(owner)),
            {thread_of(owner)}};
  }
  if (op.kind == OpKind::join) {
    return {"for " + builder.heap.thread_name(op.operand) + " to end", {thread_of(op.operand)}};
  }
  if (const std::optional<Place> place = place_of(builder.heap, thread)) {
    return wait_in_queue(builder, thread, *place);
  }
  const bool on_condition = waits_on_condition(builder.heap, thread);
  return {
      fmt::format("for {} that nobody is left to send", on_condition ? "a signal" : "an unpark")};
}

/// Threads that each wait for the next, and the last for the first; empty if there are none.
std::vector<ThreadIndex> find_cycle(const std::vector<Blockage>& waits,
                                    std::vector<ThreadIndex> path) {
  for (const ThreadIndex blocker : waits[path.back()].blockers) {
    if (blocker == path.front()) return path;
    if (blocker < path.front() || std::ranges::count(path, blocker) != 0) continue;
    path.push_back(blocker);
    if (std::vector<ThreadIndex> cycle = find_cycle(waits, path); !cycle.empty()) return cycle;
    path.pop_back();
  }
  return {};
}

std::string why_nobody_wakes(const HeapSnapshot& heap, ThreadIndex sleeper) {
  const std::optional<Place> place = place_of(heap, sleeper);
  if (!place) return "no thread is left to wake it";
  for (const NodeId node : std::span(place->ahead).subspan(1)) {
    if (!heap.is_abandoned(node)) continue;
    return heap.objects.nodes[node].name + " before it was left in the queue uncancelled";
  }
  const NodeId before = place->ahead.back();
  const std::string status = heap.status_of(before);
  if (place->ahead.size() > 1) {
    return fmt::format("{} before it is {}, and left without waking it",
                       heap.objects.nodes[before].name, status);
  }
  if (heap.objects.queues[place->queue].view->wakes_successor == QueueView::kNoValue)
    return fmt::format("its node is {}, and no thread is left to wake it",
                       heap.status_of(place->node));
  return heap.has_status(before, &QueueView::wakes_successor)
             ? fmt::format("head.status is {}, but no thread is left to act on that", status)
             : fmt::format("head.status is {}, and no thread is left to wake it", status);
}

}  // namespace

void explain_lost_wakeup(TraceBuilder& builder, ThreadIndex sleeper) {
  const HeapSnapshot& heap = builder.heap;
  const std::optional<Place> place = place_of(heap, sleeper);
  const std::string state = place ? state_text(heap, heap.objects.queues[place->queue]) : "";
  std::string stale;
  for (std::size_t step = 0; step < builder.trace.steps.size(); ++step) {
    const Event& event = builder.event_of(step);
    if (event.op.kind != OpKind::load || event.choice == 0) continue;
    stale = fmt::format("; {} read a stale value at step {}", builder.trace.threads[event.thread],
                        step + 1);
  }
  builder.trace.explanation =
      fmt::format("{} sleeps{} though it could acquire now{}: {}{}.",
                  builder.trace.threads[sleeper], in_call(builder, sleeper),
                  state.empty() ? "" : " (" + state + ")", why_nobody_wakes(heap, sleeper), stale);
  builder.trace.sleeper = builder.trace.threads[sleeper];
  builder.trace.culprit = culprit_of(builder, sleeper, Suspects::any_release);
}

void explain_deadlock(TraceBuilder& builder, const std::vector<bool>& among) {
  const std::vector<ThreadStatus>& statuses = builder.heap.execution.events.back().statuses;
  std::vector<Blockage> waits(statuses.size());
  std::vector<ThreadIndex> stuck;
  for (std::size_t index = 0; index < statuses.size(); ++index) {
    if (statuses[index] != ThreadStatus::parked && statuses[index] != ThreadStatus::joining)
      continue;
    if (!among.empty() && !among[index]) continue;
    stuck.push_back(static_cast<ThreadIndex>(index));
    waits[index] = wait_of(builder, stuck.back());
  }
  // Those that only join are bystanders, and come last.
  std::ranges::sort(stuck, {}, [&](ThreadIndex thread) {
    return std::pair(statuses[thread] == ThreadStatus::joining, thread);
  });
  std::vector<ThreadIndex> cycle;
  for (const ThreadIndex thread : stuck) {
    if (cycle.empty()) cycle = find_cycle(waits, {thread});
  }

  std::string text = cycle.size() > 1 ? "The waits form a cycle: " : "";
  const std::vector<ThreadIndex>& told = cycle.empty() ? stuck : cycle;
  for (const ThreadIndex thread : told) {
    text +=
        fmt::format("{}{} waits{} {}", thread == told.front() ? "" : "; ",
                    builder.trace.threads[thread], in_call(builder, thread), waits[thread].reason);
  }
  std::vector<std::string> others;
  for (const ThreadIndex thread : stuck) {
    if (std::ranges::count(told, thread) == 0) others.push_back(builder.trace.threads[thread]);
  }
  if (!others.empty()) text += fmt::format("; that leaves {} stuck too", list_of(others));
  builder.trace.explanation = text + ".";
  builder.trace.culprit =
      culprit_of(builder, told.front(), cycle.size() > 1 ? Suspects::none : Suspects::any_release);
}

}  // namespace aqs::check
