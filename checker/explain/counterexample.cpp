#include "checker/explain/counterexample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <stdexcept>
#include <utility>

#include "checker/explain/explain.hpp"
#include "checker/explain/lost_wakeup.hpp"
#include "checker/explain/stronger_orders.hpp"
#include "checker/explain/trace_builder.hpp"
#include "checker/replay/debugger.hpp"

namespace aqs::check {
namespace {

Kind explain_wrongful_sleep(Program& program, const Replay& run, TraceBuilder& builder) {
  const Complaint& complaint = *run.wrongful_sleep;
  const ThreadIndex sleeper = complaint.thread;
  const bool is_unwoken =
      complaint.text.empty() ||
      could_acquire(program, run.recording.schedule.moves, builder.heap, sleeper);
  explain_lost_wakeup(builder, sleeper);
  if (is_unwoken) return Kind::lost_wakeup;
  builder.trace.explanation = fmt::format("{} sleeps{}, {}.", builder.trace.sleeper,
                                          in_call(builder, sleeper), complaint.text);
  return complaint.is_deadlock ? Kind::deadlock : Kind::lost_wakeup;
}

Kind explain_hang(Program& program, const Replay& run, TraceBuilder& builder) {
  if (run.wrongful_sleep) return explain_wrongful_sleep(program, run, builder);
  const std::vector<ThreadStatus>& statuses = run.execution.events.back().statuses;
  for (std::size_t index = 0; index < statuses.size(); ++index) {
    const auto thread = static_cast<ThreadIndex>(index);
    if (statuses[thread] == ThreadStatus::parked &&
        could_acquire(program, run.recording.schedule.moves, builder.heap, thread)) {
      explain_lost_wakeup(builder, thread);
      return Kind::lost_wakeup;
    }
  }
  explain_deadlock(builder);
  return Kind::deadlock;
}

/// The threads in it may be doing as they should, while others are stuck.
Kind explain_cycle(const Program& program, const Replay& run, TraceBuilder& builder) {
  const std::size_t start = *run.recording.schedule.cycle_start;
  const std::vector<Event>& events = run.execution.events;
  std::vector<bool> is_stuck(run.execution.threads.size());
  bool makes_progress = false;
  for (const Event& event : events) {
    const bool is_in_cycle = event.is_move() && event.moves_before >= start;
    makes_progress |= is_in_cycle && event.op.kind == OpKind::loop && event.op.operand != 0;
    if (event.is_move()) is_stuck[event.thread] = false;
    if (event.type == Event::Type::blocks) {
      is_stuck[event.thread] = event.moves_before <= start && !event.op.may_rest &&
                               event.op.kind != OpKind::timed_park && event.op.wait != Wait::timed;
    }
  }
  const bool is_deadlock =
      program.settings().must_end && makes_progress && std::ranges::count(is_stuck, true) != 0;
  builder.mark_cycle(start);
  if (!is_deadlock) {
    explain_livelock(builder);
    return Kind::livelock;
  }
  explain_deadlock(builder, is_stuck);
  builder.trace.explanation += " The other threads go on for ever, and cannot change that.";
  return Kind::deadlock;
}

/// Leaves out the threads that were never spawned, and a last thread whose turn never came.
void drop_unstarted(Trace& trace, const std::vector<ThreadSpec>& specs) {
  for (std::size_t thread = specs.size(); thread-- > 0 && !trace.steps.empty();) {
    if (specs[thread].start != Start::spawned && specs[thread].start != Start::last) continue;
    if (std::ranges::any_of(trace.steps, [&](const Step& step) {
          return step.statuses[thread] != ThreadStatus::not_started;
        })) {
      continue;
    }
    const auto position = static_cast<std::ptrdiff_t>(thread);
    trace.threads.erase(trace.threads.begin() + position);
    for (Call& call : trace.calls) call.thread -= call.thread > thread ? 1 : 0;
    for (Step& step : trace.steps) {
      step.thread -= step.thread > thread ? 1 : 0;
      step.statuses.erase(step.statuses.begin() + position);
    }
  }
}

void stop_at(std::size_t step, Program& program, const Replay& run, const TraceBuilder& builder) {
  const std::size_t steps = builder.trace.steps.size();
  if (step == 0 || step > steps) {
    throw std::invalid_argument(
        fmt::format("cannot stop at step {}: the trace has steps 1 to {}", step, steps));
  }
  if (!is_debugged()) {
    throw std::invalid_argument(fmt::format(
        "cannot stop at step {}: no debugger is attached; put `gdb -ex run --args` before the "
        "command",
        step));
  }
  const Event& event = builder.event_of(step - 1);
  stop_in_debugger(program, std::span(run.recording.schedule.moves).first(event.moves_before),
                   event.thread);
}

}  // namespace

Counterexample explain(Program& program, Replay run, const ExplainOptions& options) {
  using Ending = Replay::Ending;
  TraceBuilder builder(run.execution, options.sources, run.recording.schedule.cycle_start);
  Counterexample result;
  switch (run.ending) {
    case Ending::misfit:
      result.misfit = fmt::format("at step {}: {}", builder.trace.steps.size() + 1, run.misfit);
      break;
    case Ending::last_move:
      result.kind = run.execution.events.back().violation;
      explain_last_move(builder);
      break;
    case Ending::cycle: result.kind = explain_cycle(program, run, builder); break;
    case Ending::hang: result.kind = explain_hang(program, run, builder); break;
  }
  if (result.kind) explain_stronger_orders(builder);
  if (options.stop_at_step) {
    stop_at(*options.stop_at_step, program, run, builder);
  }
  result.trace = std::move(builder.trace);
  drop_unstarted(result.trace, program.threads());
  result.recording = std::move(run.recording);
  return result;
}

}  // namespace aqs::check
