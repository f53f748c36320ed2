#include "checker/explain/explain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>

#include "checker/explain/blame.hpp"
#include "checker/explain/steps.hpp"
#include "checker/explain/wording.hpp"
#include "models/views/jdk_view.hpp"
#include "reports/text/phrases.hpp"

namespace aqs::check {
namespace {

std::string describe_failure(const TraceBuilder& builder, const Event& event) {
  const std::string& who = builder.trace.threads[event.thread];
  const bool quotes_statement = event.op.detail.quotes_statement;
  const std::string where = quotes_statement ? "" : in_call(builder, event.thread);
  switch (event.op.failure) {
    case Failure::contract:
      if (event.op.detail.breach == Breach::no_serial_order) {
        return fmt::format("No serial order explains what {} sees{}: {}", who, where, event.text);
      }
      return fmt::format("{} breaks the contract{}: {}", who, where, event.text);
    case Failure::invariant: return fmt::format("The queue is broken{}: {}", where, event.text);
    case Failure::exception: return fmt::format("An exception leaves {}: {}", who, event.text);
    case Failure::assertion:
      return quotes_statement ? fmt::format("In {}, {}", who, event.text)
                              : fmt::format("An assertion fails in {}: {}", who, event.text);
    default:
      return fmt::format("{} {}{}: {}", who, failure_text(event.op.failure), where, event.text);
  }
}

std::string describe_last_move(const TraceBuilder& builder, const Event& event) {
  const std::string& who = builder.trace.threads[event.thread];
  const std::string where = in_call(builder, event.thread);
  if (event.type == Event::Type::crash)
    return fmt::format("{} crashes{}: {}", who, where, event.text);
  if (event.type == Event::Type::spin) {
    return fmt::format("{} loops for ever{}, reading nothing that another thread could change", who,
                       where);
  }
  if (event.op.kind == OpKind::fail) return describe_failure(builder, event);
  if (!event.cause) return fmt::format("{} frees something that is no node{}", who, where);

  const Event& cause = builder.heap.execution.events[*event.cause];
  const std::string& other = builder.trace.threads[cause.thread];
  const std::string step = builder.step_name(*event.cause);
  if (event.is_race()) {
    const std::string_view verb = ends_lifetime(event.op.kind) ? "destroys"
                                  : event.written              ? "writes"
                                                               : "reads";
    return fmt::format("{} {} {}{}, and nothing orders that after {}'s {} at {}", who, verb,
                       memory_name(event, builder.heap), where, other, access_noun(cause), step);
  }
  if (!event.cell) {
    return fmt::format("{} frees {}{}, which {} freed at {}", who,
                       builder.heap.node_name(event.op.operand), where, other, step);
  }
  return fmt::format("{} uses {}{} after {} {} it at {}", who, builder.heap.cell_name(*event.cell),
                     where, other, cause.cell ? "destroyed" : "freed", step);
}

void add_once(std::vector<std::string>& items, const std::string& item) {
  if (std::ranges::count(items, item) == 0) items.push_back(item);
}

}  // namespace

std::string in_call(const TraceBuilder& builder, ThreadIndex thread) {
  const Call* call = builder.call_of(thread);
  return call != nullptr ? " in " + call->text : "";
}

void explain_last_move(TraceBuilder& builder) {
  const Event& event = builder.heap.execution.events.back();
  Trace& trace = builder.trace;
  trace.explanation = describe_last_move(builder, event);
  trace.breach = event.op.detail.breach;
  if (!trace.explanation.ends_with('.')) trace.explanation += '.';

  // A broken promise is noticed at the call, but made in a hook.
  const Step& last = trace.steps.back();
  const bool is_noticed_late = event.op.kind == OpKind::fail || event.type != Event::Type::op;
  const bool is_own_fault = event.violation == Kind::assertion || !is_noticed_late;
  trace.culprit = is_own_fault && !is_library_file(last.source.file)
                      ? last.source
                      : culprit_of(builder, event.thread, Suspects::own_hooks);
}

void explain_livelock(TraceBuilder& builder) {
  Trace& trace = builder.trace;
  std::vector<std::string> spinners;
  std::vector<std::string> names;
  std::vector<std::string> watched;
  std::vector<std::string> changed;
  std::map<CellId, Word> written;
  ThreadIndex blamed = builder.heap.execution.events.back().thread;
  for (std::size_t step = *trace.cycle_start; step < trace.steps.size(); ++step) {
    const Event& event = builder.event_of(step);
    blamed = event.thread;
    add_once(spinners, trace.threads[event.thread] + in_call(builder, event.thread));
    add_once(names, trace.threads[event.thread]);
    if (!event.cell) continue;
    const std::string cell = builder.heap.cell_name(*event.cell);
    if (reads_cell(event.op.kind)) {
      add_once(watched, cell + " = " + builder.heap.value_name(*event.cell, event.found));
    }
    // What the first iteration replaces may be left over from before the cycle.
    if (event.written &&
        written.try_emplace(*event.cell, *event.written).first->second != event.written) {
      add_once(changed, cell);
    }
  }
  if (spinners.empty()) spinners.push_back(trace.threads[blamed] + in_call(builder, blamed));

  const bool alone = spinners.size() == 1;
  if (!changed.empty()) {
    trace.explanation = fmt::format("{} {} {} back and forth for ever, getting nowhere.",
                                    list_of(names), alone ? "changes" : "change", list_of(changed));
  } else {
    trace.explanation = fmt::format(
        "{} {} for ever{}.", list_of(spinners), alone ? "spins" : "spin",
        watched.empty() ? "" : " on " + list_of(watched) + ", which no thread is left to change");
  }
  trace.culprit = culprit_of(builder, blamed, Suspects::own_hooks);

  // No hook runs in it, so nothing of the user's keeps it going.
  const std::span cycle = std::span(trace.steps).subspan(*trace.cycle_start);
  trace.is_jdks_fault = !cycle.empty() && std::ranges::all_of(cycle, [](const Step& step) {
    return step.source.file.starts_with(kJdk14View.source_folder) &&
           step.function.ends_with(".cleanQueue");
  });
  if (!trace.is_jdks_fault) return;
  trace.explanation +=
      " The fault is the JDK's: the loop is in its cleanQueue, and calls none of your code.";
  trace.culprit = cycle.front().source;
}

}  // namespace aqs::check
