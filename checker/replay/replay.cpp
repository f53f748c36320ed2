#include "checker/replay/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <span>
#include <utility>

#include "checker/replay/confirm.hpp"
#include "checker/replay/consistency.hpp"
#include "checker/replay/replayer.hpp"

namespace aqs::check {
namespace {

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

}  // namespace

Replay replay(Program& program, const Recording& wanted) {
  using Ending = Replay::Ending;
  Replayer replayer(program);
  Replay run;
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
    run.wrongful_sleep = wrongful_sleep(replayer);
    if (run.wrongful_sleep) misfit.reset();
    run.ending = misfit ? Ending::last_move : Ending::hang;
    if (misfit && ends_unordered(run.execution)) misfit.reset();
    if (misfit) misfit = "the schedule is over without a violation, and " + *misfit;
  }
  if (!misfit) {
    misfit = why_inconsistent(run.execution);
    run.is_forbidden = misfit.has_value();
  }
  if (misfit) {
    run.ending = Ending::misfit;
    run.misfit = std::move(*misfit);
  }
  return run;
}

}  // namespace aqs::check
