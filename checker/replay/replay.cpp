#include "checker/replay/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <span>
#include <utility>

#include "checker/explain/explain.hpp"
#include "checker/explain/trace_builder.hpp"
#include "checker/replay/confirm.hpp"
#include "checker/replay/debugger.hpp"
#include "checker/replay/replayer.hpp"

namespace aqs::check {
namespace {

enum class Ending : std::uint8_t { misfit, last_move, cycle, hang };

struct Run {
  Execution execution;
  Recording recording;
  Ending ending = Ending::misfit;
  std::string misfit;
};

/// Makes the moves up to the first violation. Says why the next one does not fit, if it does not.
std::optional<std::string> follow(Replayer& replayer, const Recording& wanted, Recording& made) {
  for (const Move move : wanted.schedule.moves) {
    if (replayer.violation()) break;
    const std::size_t index = made.signatures.size();
    std::optional<std::string> objection = replayer.objection(move);
    const bool has_next = move.thread < replayer.thread_count() &&
                          replayer.status(move.thread) != ThreadStatus::not_started &&
                          replayer.status(move.thread) != ThreadStatus::finished;
    std::string signature = has_next ? replayer.signature(move.thread) : "";
    if (has_next && index < wanted.signatures.size() && wanted.signatures[index] != signature) {
      return fmt::format("{} did `{}` here, but now does `{}`",
                         replayer.execution().threads[move.thread], wanted.signatures[index],
                         signature);
    }
    if (objection) return objection;
    replayer.make(move);
    made.schedule.moves.push_back(move);
    made.signatures.push_back(std::move(signature));
  }
  return std::nullopt;
}

/// Ends `execution` at its last move, if that is unordered with the start or the end of a lifetime.
bool ends_unordered(Execution& execution) {
  std::vector<Event>& events = execution.events;
  const auto last = std::find_if(events.rbegin(), events.rend(), std::mem_fn(&Event::is_move));
  if (last == events.rend() || !last->unordered) return false;
  last->cause = last->unordered;
  last->violation = begins_lifetime(events[*last->cause].op.kind) ? Kind::data_race : Kind::memory;
  events.erase(last.base(), events.end());
  return true;
}

Run run_schedule(Program& program, const Recording& wanted) {
  Replayer replayer(program);
  Run run;
  std::optional<std::string> misfit = follow(replayer, wanted, run.recording);
  run.execution = replayer.execution();
  const auto& [moves, cycle_start] = wanted.schedule;
  if (replayer.violation()) {
    run.ending = Ending::last_move;
  } else if (!misfit && cycle_start) {
    misfit = *cycle_start < moves.size()
                 ? why_no_livelock(replayer, std::span(moves).subspan(*cycle_start))
                 : "the cycle is empty";
    run.ending = Ending::cycle;
    run.recording.schedule.cycle_start = cycle_start;
  } else if (!misfit) {
    misfit = why_not_hung(replayer);
    run.ending = misfit ? Ending::last_move : Ending::hang;
    if (misfit && ends_unordered(run.execution)) misfit.reset();
    if (misfit) misfit = "the schedule is over without a violation, and " + *misfit;
  }
  if (misfit) {
    run.ending = Ending::misfit;
    run.misfit = std::move(*misfit);
  }
  return run;
}

Kind explain_hang(Program& program, const Run& run, TraceBuilder& builder) {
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

}  // namespace

Replay replay(Program& program, const Recording& recording, const ReplayOptions& options) {
  Run run = run_schedule(program, recording);
  TraceBuilder builder(run.execution, options.sources);
  Replay result;
  switch (run.ending) {
    case Ending::misfit:
      result.misfit = fmt::format("at step {}: {}", builder.trace.steps.size() + 1, run.misfit);
      break;
    case Ending::last_move:
      result.kind = run.execution.events.back().violation;
      explain_last_move(builder);
      break;
    case Ending::cycle:
      result.kind = Kind::livelock;
      builder.mark_cycle(*recording.schedule.cycle_start);
      explain_livelock(builder);
      break;
    case Ending::hang: result.kind = explain_hang(program, run, builder); break;
  }
  if (options.stop_at_step) {
    stop_in_debugger(program, run.recording.schedule.moves, builder, *options.stop_at_step);
  }
  result.trace = std::move(builder.trace);
  drop_unstarted(result.trace, program.threads());
  result.recording = std::move(run.recording);
  return result;
}

}  // namespace aqs::check
