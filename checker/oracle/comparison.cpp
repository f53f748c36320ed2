#include "checker/oracle/comparison.hpp"

#include <fmt/format.h>

#include <array>
#include <chrono>
#include <string_view>

#include "checker/relacy/relacy_engine.hpp"
#include "checker/states/states_engine.hpp"
#include "reports/names.hpp"
#include "scenarios/language/bind.hpp"

namespace aqs::check::oracle {
namespace {

/// Only a defect makes the states engine take this long over what the oracle can finish.
constexpr std::chrono::seconds kStatesTimeLimit{600};

struct Mode {
  std::string_view name;
  bool reductions;
  unsigned jobs;
  StatesTuning tuning;
};

constexpr StatesTuning kAsIfLarge{
    .warm_up_walks = 0, .first_look_states = 0, .shortening_states = 0, .small_search_states = 0};
constexpr std::array kModes = {Mode{"states", true, 1, {}},
                               Mode{"states, no reductions", false, 1, kAsIfLarge},
                               Mode{"states as if large, 3 workers", true, 3, kAsIfLarge}};

std::string describe(const Exploration& truth) {
  std::string kinds;
  for (const Kind kind : truth.kinds) {
    kinds += fmt::format("{}{}", kinds.empty() ? "" : ", ",
                         kind == Kind::deadlock ? "a hang" : name_of(kind));
  }
  return kinds.empty() ? "no violation" : kinds;
}

}  // namespace

std::optional<std::string> difference(const Exploration& truth, const Checked& checked) {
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

Comparison compare_engines(const std::string& text, const ComparisonLimits& limits) {
  const auto program = bind_scenario(parse_scenario(text, "random.aqs"), {.report_outcomes = true});
  const Exploration truth = explore(*program, limits.oracle_states);
  Comparison comparison{.judged = truth.complete || !truth.kinds.empty(),
                        .violated = !truth.kinds.empty(),
                        .oracle_states = truth.states};
  if (!comparison.judged) return comparison;

  const auto judge = [&](std::string_view name, Findings findings, const SearchOptions& options) {
    const Checked checked = conclude(*program, options, std::move(findings));
    if (const std::optional<std::string> problem = difference(truth, checked)) {
      comparison.disagreement = fmt::format("{}: {}", name, *problem);
    }
    return comparison.disagreement.empty();
  };
  try {
    for (const Mode& mode : kModes) {
      const SearchOptions options{
          .jobs = mode.jobs, .reductions = mode.reductions, .time_limit = kStatesTimeLimit};
      if (!judge(mode.name, search_states(*program, options, mode.tuning), options)) {
        return comparison;
      }
    }
    if (limits.relacy_seconds == 0) return comparison;
    const SearchOptions options{.engine = Engine::relacy,
                                .jobs = 1,
                                .time_limit = std::chrono::duration<double>(limits.relacy_seconds)};
    Findings findings = search_relacy(*program, options);
    comparison.relacy_finished = findings.verdict != Verdict::inconclusive;
    if (comparison.relacy_finished) judge("relacy", std::move(findings), options);
  } catch (const Refused& refusal) {
    comparison.disagreement = fmt::format("an engine refuses: {}", refusal.what());
  }
  return comparison;
}

}  // namespace aqs::check::oracle
