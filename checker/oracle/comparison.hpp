#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "checker/engine/check.hpp"
#include "checker/oracle/oracle.hpp"

namespace aqs::check::oracle {

struct ComparisonLimits {
  std::size_t oracle_states = 30'000;
  double relacy_seconds = 0.5;  ///< 0 leaves that engine out.
};

struct Comparison {
  bool judged = false;  ///< False if the scenario is too large for the oracle to give a verdict.
  bool violated = false;
  bool relacy_finished = false;
  std::size_t oracle_states = 0;
  std::string disagreement;  ///< Empty if there is none.
};

/// How an engine's result differs from the oracle's, if it does.
std::optional<std::string> difference(const Exploration& truth, const Checked& checked);

/// Gives a scenario to the oracle, and to each engine in each of its modes. Throws InputError.
Comparison compare_engines(const std::string& text, const ComparisonLimits& limits = {});

}  // namespace aqs::check::oracle
