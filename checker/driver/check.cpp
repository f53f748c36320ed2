#include "checker/driver/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "checker/engines/relacy/relacy_engine.hpp"
#include "checker/engines/states/states_engine.hpp"
#include "models/faults/fault.hpp"
#include "reports/results/names.hpp"
#include "reports/text/phrases.hpp"

namespace aqs::check {
namespace {

std::string name_of(RelacySearch search) {
  switch (search) {
    case RelacySearch::full: return "full";
    case RelacySearch::bounded: return "bounded";
    case RelacySearch::random: return "random";
    case RelacySearch::dpor: break;
  }
  return "dpor";
}

/// A store that publishes a node too weakly races with the node's construction first. The hang that
/// it leads to says more, if a short search finds one.
Replay hang_in_place_of_race(Program& program, const SearchOptions& options, Replay run) {
  constexpr std::uint64_t kMostWork = 2'000'000;
  const std::vector<Event>& events = run.execution.events;
  if (options.engine != Engine::states || events.empty() || !events.back().is_race() ||
      events[*events.back().cause].op.kind != OpKind::allocate) {
    return run;
  }
  SearchResult further =
      search_states(program, options, {.orders_births = true, .most_work = kMostWork});
  if (further.verdict != Verdict::violated) return run;
  Replay hang = replay(program, {.schedule = std::move(further.schedule)});
  return hang.ending == Replay::Ending::hang ? std::move(hang) : std::move(run);
}

void confirm(Program& program, const SearchOptions& options, SearchResult& found,
             const SourceTexts& sources, CheckResult& checked) {
  Replay run = hang_in_place_of_race(program, options,
                                     replay(program, {.schedule = std::move(found.schedule)}));
  Result& result = checked.result;
  const bool is_forbidden = run.is_forbidden;
  const std::string why = run.misfit;
  Counterexample replayed = explain(program, std::move(run), {sources});
  if (!replayed.kind) {
    if (!found.deferred_refusal.empty()) throw Refused(found.deferred_refusal);
    result.verdict = Verdict::inconclusive;
    result.stop_reason =
        is_forbidden
            ? fmt::format("the {} engine found a violation, but {}",
                          aqs::check::name_of(result.engine), why)
            : "internal error: the search found a violation that the plain code does not show, " +
                  replayed.misfit;
    if (result.engine == Engine::states) result.memory_model.clear();
    return;
  }
  if (result.engine == Engine::relacy) result.memory_model += ", confirmed under RC11";
  result.kind = replayed.kind;
  result.trace = std::move(replayed.trace);
  checked.recording = std::move(replayed.recording);
}

void report_weak_race(const RacingLines& lines, const SourceTexts& sources, Result& result) {
  SourceReader reader(sources);
  std::vector<std::string> places;
  for (const auto& [file, line] : lines) {
    const SourceLine& source =
        result.weak_race.emplace_back(reader.line_at({.file = file.c_str(), .line = line}));
    places.push_back(source.file.empty() ? "an unknown line"
                                         : fmt::format("{}:{}", source.file, source.line));
  }
  result.assumptions.insert(
      result.assumptions.begin(),
      fmt::format("the race of a weak access between {} and {} does no harm, which "
                  "--memory-model rc11 settles",
                  places[0], places[1]));
}

}  // namespace

std::vector<std::string> assumptions_of(const Program& program) {
  const Settings settings = program.settings();
  const bool staged = std::ranges::count(program.threads(), Start::staged, &ThreadSpec::start) != 0;
  std::vector<std::string> all = {
      settings.spurious ? "parks may return spuriously" : "no spurious wake-ups",
      settings.reclaim ? "real node reclamation, with no address reused"
                       : "an ideal collector frees nodes",
      staged ? "timeouts fire at any moment once the staged threads have had their turns"
             : "timeouts fire at any moment"};
  for (std::string& own : program.assumptions()) all.push_back(std::move(own));
  return all;
}

CheckResult conclude(Program& program, const SearchOptions& options, SearchResult found,
                     const SourceTexts& sources) {
  const bool relacy = options.engine == Engine::relacy;
  for (std::string& assumption : assumptions_of(program)) {
    found.assumptions.push_back(std::move(assumption));
  }
  CheckResult checked{.result = {.fault = std::string(name_of(program.settings().fault)),
                                 .engine = options.engine,
                                 .search = relacy ? name_of(options.search) : "",
                                 .verdict = found.verdict,
                                 .stop_reason = std::move(found.stop_reason),
                                 .memory_model = std::move(found.memory_model),
                                 .racing_fields = std::move(found.racing_fields),
                                 .assumptions = std::move(found.assumptions),
                                 .explored = found.explored,
                                 .peak_bytes = found.peak_bytes,
                                 .collision_chance = found.collision_chance,
                                 .ranks = std::move(found.ranks),
                                 .engine_history = std::move(found.engine_history),
                                 .coverage = std::move(found.coverage)},
                      .outcomes = std::move(found.outcomes)};
  if (found.verdict == Verdict::violated) confirm(program, options, found, sources, checked);
  if (const std::set<std::string>& fields = checked.result.racing_fields; !fields.empty()) {
    checked.result.assumptions.insert(
        checked.result.assumptions.begin(),
        fmt::format("the races on {} do no more than this, though a JVM may reorder those accesses",
                    list_of(std::vector(fields.begin(), fields.end()))));
  }
  if (found.weak_race) report_weak_race(*found.weak_race, sources, checked.result);
  return checked;
}

CheckResult check(Program& program, const SearchOptions& options, const SourceTexts& sources) {
  if (options.engine == Engine::relacy && program.settings().races_are_legal) {
    throw Refused("only the states engine runs Java");
  }
  const auto start = std::chrono::steady_clock::now();
  CheckResult checked = conclude(program, options,
                                 options.engine == Engine::relacy ? search_relacy(program, options)
                                                                  : search_states(program, options),
                                 sources);
  checked.result.seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return checked;
}

}  // namespace aqs::check
