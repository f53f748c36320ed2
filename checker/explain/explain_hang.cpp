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

std::optional<Place> place_of(const Scene& scene, ThreadIndex thread) {
  for (QueueId queue = 0; queue < scene.layout.queues.size(); ++queue) {
    Place place{.queue = queue};
    for (const NodeId node : scene.chain(queue)) {
      place.node = node;
      if (scene.node_of(thread) == node && !place.ahead.empty()) return place;
      place.ahead.push_back(node);
    }
  }
  return std::nullopt;
}

bool waits_on_condition(const Scene& scene, ThreadIndex thread) {
  const std::optional<NodeId> node = scene.node_of(thread);
  return node && scene.status_of(*node) == "CONDITION";
}

std::string state_text(const Scene& scene, const QueueLayout& queue) {
  if (!queue.state) return "";
  return fmt::format("{} is {}", scene.cell_name(*queue.state),
                     scene.value_name(*queue.state, scene.value(queue.state)));
}

/// The owner; or, for a lock that readers hold, the threads that have raised its state from zero.
std::vector<ThreadIndex> holders_of(const Scene& scene, const Place& place) {
  const QueueLayout& queue = scene.layout.queues[place.queue];
  if (is_thread_word(scene.value(queue.owner))) return {thread_of(scene.value(queue.owner))};
  if (scene.is_shared(place.node) || scene.value(queue.state) == 0) return {};
  if (scene.execution.cells[*queue.state].initial != 0) return {};
  std::vector<std::int64_t> shares(scene.execution.threads.size());
  for (const Event& event : scene.execution.events) {
    if (event.cell != queue.state || !event.written) continue;
    shares[event.thread] += static_cast<std::int64_t>(*event.written - event.found);
  }
  std::vector<ThreadIndex> holders;
  for (std::size_t thread = 0; thread < shares.size(); ++thread) {
    if (shares[thread] > 0) holders.push_back(static_cast<ThreadIndex>(thread));
  }
  return holders;
}

struct Wait {
  std::string reason;
  std::vector<ThreadIndex> blockers;
};

Wait wait_in_queue(const Story& story, ThreadIndex thread, const Place& place) {
  const Scene& scene = story.scene;
  const QueueLayout& queue = scene.layout.queues[place.queue];
  const std::vector<ThreadIndex> holders = holders_of(scene, place);
  std::vector<std::string> names;
  for (const ThreadIndex holder : holders) {
    const bool ended = scene.execution.events.back().statuses[holder] == ThreadStatus::finished;
    names.push_back(holder == thread ? "itself"
                                     : story.trace.threads[holder] + (ended ? " (ended)" : ""));
  }
  if (!names.empty())
    return {fmt::format("for {}, held by {}", queue.name, list_of(names)), holders};

  for (const NodeId node : place.ahead) {
    const Word waiter = scene.value(scene.layout.nodes[node].thread);
    if (!is_thread_word(waiter) || scene.is_abandoned(node)) continue;
    return {"behind " + scene.thread_name(waiter), {thread_of(waiter)}};
  }
  if (!queue.state) return {"for a release that nobody is left to make", {}};
  return {fmt::format("while {}, which nobody is left to change", state_text(scene, queue)), {}};
}

Wait wait_of(const Story& story, ThreadIndex thread) {
  const Op& op = story.event_of(*story.last_step_of(thread)).op;
  if (op.kind == OpKind::join) {
    return {"for " + story.scene.thread_name(op.operand) + " to end", {thread_of(op.operand)}};
  }
  if (const std::optional<Place> place = place_of(story.scene, thread)) {
    return wait_in_queue(story, thread, *place);
  }
  const bool on_condition = waits_on_condition(story.scene, thread);
  return {
      fmt::format("for {} that nobody is left to send", on_condition ? "a signal" : "an unpark")};
}

/// Threads that each wait for the next, and the last for the first; empty if there are none.
std::vector<ThreadIndex> find_cycle(const std::vector<Wait>& waits, std::vector<ThreadIndex> path) {
  for (const ThreadIndex blocker : waits[path.back()].blockers) {
    if (blocker == path.front()) return path;
    if (blocker < path.front() || std::ranges::count(path, blocker) != 0) continue;
    path.push_back(blocker);
    if (std::vector<ThreadIndex> cycle = find_cycle(waits, path); !cycle.empty()) return cycle;
    path.pop_back();
  }
  return {};
}

std::string why_nobody_wakes(const Scene& scene, ThreadIndex sleeper) {
  const std::optional<Place> place = place_of(scene, sleeper);
  if (!place) return "no thread is left to wake it";
  for (const NodeId node : std::span(place->ahead).subspan(1)) {
    if (!scene.is_abandoned(node)) continue;
    return scene.layout.nodes[node].name + " before it was left in the queue uncancelled";
  }
  const NodeId before = place->ahead.back();
  const std::string status = scene.status_of(before);
  if (place->ahead.size() > 1) {
    return fmt::format("{} before it is {}, and left without waking it",
                       scene.layout.nodes[before].name, status);
  }
  return status == "SIGNAL"
             ? "head.status is SIGNAL, but no thread is left to act on that"
             : fmt::format("head.status is {}, and no thread is left to wake it", status);
}

}  // namespace

void explain_lost_wakeup(Story& story, ThreadIndex sleeper) {
  const Scene& scene = story.scene;
  const std::optional<Place> place = place_of(scene, sleeper);
  const std::string state = place ? state_text(scene, scene.layout.queues[place->queue]) : "";
  std::string stale;
  for (std::size_t step = 0; step < story.trace.steps.size(); ++step) {
    const Event& event = story.event_of(step);
    if (event.op.kind != OpKind::load || event.choice == 0) continue;
    stale = fmt::format("; {} read a stale value at step {}", story.trace.threads[event.thread],
                        step + 1);
  }
  story.trace.explanation =
      fmt::format("{} sleeps{} though it could acquire now{}: {}{}.", story.trace.threads[sleeper],
                  in_call(story, sleeper), state.empty() ? "" : " (" + state + ")",
                  why_nobody_wakes(scene, sleeper), stale);
  story.trace.culprit = culprit_of(story, sleeper, Suspects::any_release);
}

void explain_deadlock(Story& story) {
  const std::vector<ThreadStatus>& statuses = story.scene.execution.events.back().statuses;
  std::vector<Wait> waits(statuses.size());
  std::vector<ThreadIndex> stuck;
  for (std::size_t index = 0; index < statuses.size(); ++index) {
    if (statuses[index] != ThreadStatus::parked && statuses[index] != ThreadStatus::joining)
      continue;
    stuck.push_back(static_cast<ThreadIndex>(index));
    waits[index] = wait_of(story, stuck.back());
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
    text += fmt::format("{}{} waits{} {}", thread == told.front() ? "" : "; ",
                        story.trace.threads[thread], in_call(story, thread), waits[thread].reason);
  }
  std::vector<std::string> others;
  for (const ThreadIndex thread : stuck) {
    if (std::ranges::count(told, thread) == 0) others.push_back(story.trace.threads[thread]);
  }
  if (!others.empty()) text += fmt::format("; that leaves {} stuck too", list_of(others));
  story.trace.explanation = text + ".";
  story.trace.culprit =
      culprit_of(story, told.front(), cycle.size() > 1 ? Suspects::none : Suspects::any_release);
}

}  // namespace aqs::check
