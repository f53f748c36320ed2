#include "checker/soak/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "checker/engines/oracle/rc11_oracle.hpp"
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
constexpr std::size_t kMostStatesForWeakSearch = 3'000;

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

/// A program in which no weak access races has the same behaviours when every cell counts as racy.
void judge_weak_search(Program& program, const Exploration& truth) {
  const SearchOptions options{.memory_model = MemoryModel::rc11, .jobs = 1};
  const SearchResult plain = search_states(program, {.jobs = 1});
  const SearchResult found = search_states(program, options, {.all_cells_racy = true});
  if (plain.weak_race || found.verdict == Verdict::inconclusive) return;
  const CheckResult checked = conclude(program, options, found);
  // A race on the way may end the weak search sooner, as a violation of another kind.
  if (checked.result.kind && !truth.kinds.empty()) return;
  judge("states, every cell racy", truth, checked);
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
    if (truth.states <= kMostStatesForWeakSearch) judge_weak_search(reporting, truth);
    comparison.relacy_finished =
        limits.relacy_ops != 0 && judge_relacy_engine(reporting, truth, limits.relacy_ops);
  } catch (const Disagreement& disagreement) {
    comparison.disagreement = disagreement.text;
  } catch (const Refused& refusal) {
    comparison.disagreement = fmt::format("an engine refuses: {}", refusal.what());
  }
  return comparison;
}

std::unique_ptr<Program> program_of(const std::string& text, bool report_outcomes = true) {
  return bind_scenario(parse_scenario(text, "random.aqs"), {.report_outcomes = report_outcomes});
}

/// From "x=1 y=2", a block that fails in just that final state.
std::string denial_of(std::string_view outcome) {
  std::string condition;
  for (const char letter : outcome) {
    condition += letter == '=' ? " != " : letter == ' ' ? " || " : std::string(1, letter);
  }
  return fmt::format("finally {{ assert {} }}\n", condition);
}

void judge_under_rc11(const std::string& text, const Exploration& truth) {
  const auto search = [&](std::string_view mode, const std::string& program_text,
                          const Exploration& expected, SearchOptions options,
                          const StatesTuning& tuning) {
    const std::unique_ptr<Program> program = program_of(program_text, !expected.outcomes.empty());
    options.memory_model = MemoryModel::rc11;
    judge(mode, expected, conclude(*program, options, search_states(*program, options, tuning)));
  };
  const StatesTuning quick{.warm_up_walks = 10, .first_look_states = 0};
  search("rc11", text, truth, {.jobs = 1}, quick);
  search("rc11, no reductions", text, truth, {.jobs = 1, .reductions = false}, kAsIfLarge);

  const SearchOptions sc{.memory_model = MemoryModel::sc, .jobs = 1};
  const std::unique_ptr<Program> program = program_of(text);
  const CheckResult strong = conclude(*program, sc, search_states(*program, sc, quick));
  if (strong.result.weak_race.empty()) judge("sc, which sees no weak race,", truth, strong);

  // The replayer must accept the way to a final state that only weak orders allow.
  const auto weak = std::ranges::find_if(truth.outcomes, [&](const std::string& outcome) {
    return !strong.outcomes.contains(outcome);
  });
  if (weak == truth.outcomes.end() || !truth.kinds.empty()) return;
  search("rc11, asked for " + *weak, text + denial_of(*weak),
         {.complete = true, .kinds = {Kind::assertion}}, {.jobs = 1}, {.warm_up_walks = 10});
}

/// Relacy misses some of RC11's behaviours. It adds some only where there are seq_cst fences.
bool judge_relacy_under_rc11(const std::string& text, const Exploration& truth, std::uint64_t ops) {
  if (!truth.kinds.empty() || text.find("fence(seq_cst)") != std::string::npos) return false;
  const std::unique_ptr<Program> program = program_of(text);
  const SearchOptions options{.engine = Engine::relacy, .jobs = 1};
  const SearchResult found = search_relacy(*program, options, {ops, 1});
  if (found.verdict == Verdict::inconclusive) return false;
  Exploration reachable = truth;
  std::erase_if(reachable.outcomes,
                [&](const std::string& outcome) { return !found.outcomes.contains(outcome); });
  judge("relacy", reachable, conclude(*program, options, found));
  return true;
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
  const std::string text = render(scenario);
  return compare_engines(*program_of(text), *program_of(text, false), limits);
}

Comparison compare_on_litmus_test(const Sketch& test, const ComparisonLimits& limits) {
  const std::string text = render(test);
  const Exploration truth = explore_rc11(*program_of(text), limits.oracle_states);
  Comparison comparison{
      .judged = truth.complete, .violated = !truth.kinds.empty(), .oracle_states = truth.states};
  if (!comparison.judged) return comparison;
  try {
    judge_under_rc11(text, truth);
    comparison.relacy_finished =
        limits.relacy_ops != 0 && judge_relacy_under_rc11(text, truth, limits.relacy_ops);
  } catch (const Disagreement& disagreement) {
    comparison.disagreement = disagreement.text;
  }
  return comparison;
}

Comparison compare_on_closure(const Sketch& closure, const ComparisonLimits& limits) {
  const SketchedTest with_outcome = test_of(closure, true);
  const SketchedTest without = test_of(closure, false);
  ClosureProgram reporting(with_outcome.closure, with_outcome.options, nullptr);
  ClosureProgram silent(without.closure, without.options, nullptr);
  return compare_engines(reporting, silent, limits);
}

}  // namespace aqs::check::oracle
