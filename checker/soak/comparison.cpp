#include "checker/soak/comparison.hpp"

#include <fmt/format.h>

#include <string_view>

#include "checker/engines/relacy/relacy_engine.hpp"
#include "checker/engines/states/states_engine.hpp"
#include "checker/frontends/closure/closure_program.hpp"
#include "checker/soak/closure_sketch.hpp"
#include "reports/results/names.hpp"
#include "scenarios/interpreter/bind.hpp"

namespace aqs::check::oracle {
namespace {

constexpr StatesTuning kAsIfLarge{
    .warm_up_walks = 0, .first_look_states = 0, .shortening_states = 0, .small_search_states = 0};
/// Small enough to split a small search among many tasks.
constexpr std::uint64_t kOpsPerSmallTask = 1'000;
/// Relacy's own scheduler tries every interleaving, so it is given only programs with few classes.
constexpr std::uint64_t kMostClassesForFullSearch = 20;

std::string describe(const Exploration& truth) {
  std::string kinds;
  for (const Kind kind : truth.kinds) {
    kinds += fmt::format("{}{}", kinds.empty() ? "" : ", ",
                         kind == Kind::deadlock ? "a hang" : name_of(kind));
  }
  return kinds.empty() ? "no violation" : kinds;
}

/// An engine's mode and how its result differs from the oracle's.
struct Disagreement {
  std::string text;
};

void judge(std::string_view mode, const Exploration& truth, const CheckResult& checked) {
  if (const std::optional<std::string> problem = difference(truth, checked)) {
    throw Disagreement{fmt::format("{}: {}", mode, *problem)};
  }
}

void judge_states_engine(Program& reporting, Program& silent, Exploration truth) {
  const auto search = [&](std::string_view mode, Program& program, const SearchOptions& options,
                          const StatesTuning& tuning) {
    judge(mode, truth, conclude(program, options, search_states(program, options, tuning)));
  };
  search("states", reporting, {.jobs = 1}, {});
  search("states, no reductions", reporting, {.jobs = 1, .reductions = false}, kAsIfLarge);
  search("states as if large, 3 workers", reporting, {.jobs = 3}, kAsIfLarge);
  // Reporting the final state reads every variable, which keeps all their values from being dead.
  truth.outcomes.clear();
  search("states, no final state", silent, {.jobs = 1}, {.first_look_states = 0});
}

/// Returns whether the engine's usual search finished.
bool judge_relacy_engine(Program& program, const Exploration& truth, std::uint64_t ops) {
  const auto search = [&](std::string_view mode, SearchOptions options, RelacyTuning tuning) {
    options.engine = Engine::relacy;
    options.jobs = 1;
    const SearchResult found = search_relacy(program, options, tuning);
    if (found.verdict == Verdict::inconclusive) return std::optional<std::uint64_t>();
    judge(mode, truth, conclude(program, options, found));
    return std::optional(found.explored);
  };
  const std::optional<std::uint64_t> classes = search("relacy", {}, {ops, 1});
  if (!classes) return false;
  search("relacy in small tasks", {}, {kOpsPerSmallTask, ops / kOpsPerSmallTask});
  if (*classes <= kMostClassesForFullSearch) {
    search("relacy, no reductions", {.reductions = false}, {ops / 4, 1});
    search("relacy, full search", {.search = RelacySearch::full}, {ops / 4, 1});
  }
  return true;
}

/// The two programs are one, except that `silent` does not report its final state.
Comparison compare_engines(Program& reporting, Program& silent, const ComparisonLimits& limits) {
  const Exploration truth = explore(reporting, limits.oracle_states);
  Comparison comparison{.judged = truth.complete || !truth.kinds.empty(),
                        .violated = !truth.kinds.empty(),
                        .oracle_states = truth.states};
  if (!comparison.judged) return comparison;
  try {
    judge_states_engine(reporting, silent, truth);
    comparison.relacy_finished =
        limits.relacy_ops != 0 && judge_relacy_engine(reporting, truth, limits.relacy_ops);
  } catch (const Disagreement& disagreement) {
    comparison.disagreement = disagreement.text;
  } catch (const Refused& refusal) {
    comparison.disagreement = fmt::format("an engine refuses: {}", refusal.what());
  }
  return comparison;
}

}  // namespace

std::optional<std::string> difference(const Exploration& truth, const CheckResult& checked) {
  const Result& result = checked.result;
  if (result.verdict == Verdict::inconclusive) return "is inconclusive: " + result.stop_reason;
  if (result.kind) {
    const Kind kind = result.kind == Kind::lost_wakeup ? Kind::deadlock : *result.kind;
    if (truth.kinds.contains(kind) || !truth.complete) return std::nullopt;
    return fmt::format("finds {}, but the oracle finds {}", name_of(*result.kind), describe(truth));
  }
  if (!truth.kinds.empty()) return "finds no violation, but the oracle finds " + describe(truth);
  for (const std::string& outcome : truth.outcomes) {
    if (!checked.outcomes.contains(outcome)) return "misses the final state " + outcome;
  }
  for (const std::string& outcome : checked.outcomes) {
    if (!truth.outcomes.contains(outcome)) return "invents the final state " + outcome;
  }
  return std::nullopt;
}

Comparison compare_on_scenario(const Sketch& scenario, const ComparisonLimits& limits) {
  const auto bind = [text = render(scenario)](bool report_outcomes) {
    return bind_scenario(parse_scenario(text, "random.aqs"), {.report_outcomes = report_outcomes});
  };
  return compare_engines(*bind(true), *bind(false), limits);
}

Comparison compare_on_closure(const Sketch& closure, const ComparisonLimits& limits) {
  const SketchedTest with_outcome = test_of(closure, true);
  const SketchedTest without = test_of(closure, false);
  ClosureProgram reporting(with_outcome.closure, with_outcome.options, nullptr);
  ClosureProgram silent(without.closure, without.options, nullptr);
  return compare_engines(reporting, silent, limits);
}

}  // namespace aqs::check::oracle
