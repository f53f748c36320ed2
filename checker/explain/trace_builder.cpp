#include "checker/explain/trace_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "checker/explain/steps.hpp"
#include "checker/explain/wording.hpp"

namespace aqs::check {

TraceBuilder::TraceBuilder(const Execution& execution, const SourceTexts& sources,
                           std::optional<std::size_t> cycle_start)
    : trace{.threads = execution.threads},
      heap(execution),
      sources_(sources),
      cursors_(execution.threads.size()) {
  if (!execution.events.empty() && execution.events.back().violation) {
    cause_of_violation_ = execution.events.back().cause;
  }
  for (const Event& event : execution.events) {
    if (event.misses_stores()) needed_.insert(*event.cause);
  }
  find_telling_details(cycle_start);
  for (EventId id = 0; id < execution.events.size(); ++id) follow(id);
}

/// A detail matters in a cycle, and on either side of the point where its thread is preempted.
void TraceBuilder::find_telling_details(std::optional<std::size_t> cycle_start) {
  const std::vector<Event>& events = heap.execution.events;
  std::vector<std::optional<EventId>> latest(trace.threads.size());
  std::optional<ThreadIndex> running;
  for (EventId id = 0; id < events.size(); ++id) {
    const Event& event = events[id];
    if (event.type == Event::Type::blocks) latest[event.thread].reset();
    if (event.type != Event::Type::op || event.op.ghost != Ghost::no || !action_of(event)) continue;
    const std::optional<EventId> before = std::exchange(latest[event.thread], id);
    const bool was_preempted = std::exchange(running, event.thread) != event.thread && before;
    if (was_preempted && is_jdks_detail(events[*before])) needed_.insert(*before);
    if (is_jdks_detail(event) &&
        (was_preempted || (cycle_start && event.moves_before >= *cycle_start)))
      needed_.insert(id);
  }
}

void TraceBuilder::follow(EventId id) {
  const Event& event = heap.execution.events[id];
  ThreadCursor& cursor = cursors_[event.thread];
  if (event.type == Event::Type::note && event.note.event <= Note::Event::statement) {
    cursor = {.call = Call{.thread = event.thread,
                           .text = event.text,
                           .source = sources_.line_at(event.op.site),
                           .releases = event.is_note(Note::Event::release)},
              .is_statement = event.is_note(Note::Event::statement)};
  } else if (event.is_note(Note::Event::called_back)) {
    cursor = {};
  } else if (event.ends_call()) {
    if (cursor.call_index) {
      trace.calls[*cursor.call_index].result = event.text;
      trace.calls[*cursor.call_index].threw = event.is_note(Note::Event::threw);
    }
    cursor = {};
  } else if (event.type == Event::Type::ends && !trace.steps.empty()) {
    trace.steps.back().statuses[event.thread] = ThreadStatus::finished;
  }

  const std::optional<Action> action = action_of(event);
  const bool is_shown = action && (id == cause_of_violation_ || event.misses_stores() ||
                                   needed_.contains(id) || !is_minor(event, heap.execution));
  if (is_shown) add_step(id, *action);
  cursor.slept = event.type == Event::Type::blocks;
  heap.advance(event);
  if (is_shown) trace.steps.back().queues = heap.pictures();
}

void TraceBuilder::add_step(EventId id, Action action) {
  const Event& event = heap.execution.events[id];
  ThreadCursor& cursor = cursors_[event.thread];
  // A scenario reports each use of a variable as a call, but the step says it all.
  const bool is_variable = event.cell && *event.op.type->declarer == '\0' && cursor.call &&
                           event.op.site.file == cursor.call->source.file &&
                           static_cast<int>(event.op.site.line) == cursor.call->source.line;
  if (cursor.call && !cursor.call_index && !is_variable) {
    cursor.call_index = trace.calls.size();
    trace.calls.push_back(*cursor.call);
  }
  Step step = step_of(event, action, heap);
  step.call = cursor.call_index;
  step.text = step_text(step, event, heap, cursor.slept);
  step.remark = remark_on(event);
  step.switch_reason = switch_reason(event);
  step.function = unqualified_function(event.op.site.function);
  step.source = sources_.line_at(event.op.site);
  if (step.source.file.empty() && cursor.call) step.source = cursor.call->source;
  step.algorithm_step = algorithm_step_at(step);
  trace.steps.push_back(std::move(step));
  step_events_.push_back(id);
}

const AlgorithmStep* TraceBuilder::algorithm_step_at(const Step& step) const {
  for (const QueueCells& queue : heap.objects.queues) {
    const QueueView& view = *queue.view;
    if (!step.source.file.starts_with(view.source_folder)) continue;
    const auto found = std::ranges::find(
        view.steps, step.function.substr(step.function.rfind('.') + 1), &AlgorithmStep::function);
    if (found != view.steps.end()) return &*found;
  }
  return nullptr;
}

std::string TraceBuilder::remark_on(const Event& event) const {
  if (!event.cause || (!event.violation && !event.misses_stores())) return "";
  const Event& cause = heap.execution.events[*event.cause];
  const std::string& other = trace.threads[cause.thread];
  const std::string step = step_name(*event.cause);
  if (event.is_race()) {
    return fmt::format("races with {}'s {} at {}", other, access_noun(cause), step);
  }
  if (event.violation) {
    return fmt::format("{} {} it at {}", other, cause.cell ? "destroyed" : "freed", step);
  }
  const std::string more = event.choice > 1 ? fmt::format(" and {} more", event.choice - 1) : "";
  return fmt::format("{} {}'s store of {} at {}{}",
                     event.written ? "overtaken: takes effect before" : "stale: missed", other,
                     heap.value_name(*cause.cell, *cause.written), step, more);
}

std::string TraceBuilder::switch_reason(const Event& event) const {
  if (trace.steps.empty() || trace.steps.back().thread == event.thread) return "";
  const Event& last = event_of(trace.steps.size() - 1);
  if (last.type == Event::Type::blocks) return last.op.kind == OpKind::join ? "waiting" : "parked";
  if (trace.steps.back().statuses[last.thread] == ThreadStatus::finished) return "finished";
  return last.staged ? "staged" : "preempted";
}

std::string TraceBuilder::step_name(EventId event) const {
  const auto position = std::ranges::lower_bound(step_events_, event);
  return fmt::format("step {}", position - step_events_.begin() + 1);
}

void TraceBuilder::mark_cycle(std::size_t first_move) {
  const std::vector<Event>& events = heap.execution.events;
  const auto first = std::ranges::find_if(events, [&](const Event& event) {
    return event.is_move() && event.moves_before == first_move;
  });
  const auto id = static_cast<EventId>(first - events.begin());
  trace.cycle_start = std::ranges::lower_bound(step_events_, id) - step_events_.begin();
  if (trace.cycle_start < trace.steps.size()) return;
  const bool is_access = first->cell && first->op.ghost == Ghost::no;
  add_step(id, is_access ? *action_of(*first) : Action::loop);
  trace.steps.back().queues = heap.pictures();
}

std::optional<std::size_t> TraceBuilder::last_step_of(ThreadIndex thread) const {
  for (std::size_t step = trace.steps.size(); step-- > 0;) {
    if (trace.steps[step].thread == thread) return step;
  }
  return std::nullopt;
}

const Call* TraceBuilder::call_of(ThreadIndex thread) const {
  const ThreadCursor& cursor = cursors_[thread];
  return cursor.call && !cursor.is_statement ? &*cursor.call : nullptr;
}

}  // namespace aqs::check
