#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "checker/driver/check.hpp"
#include "checker/engines/oracle/oracle.hpp"
#include "checker/soak/sketch.hpp"

namespace aqs::check::oracle {

/// No limit is a time, so that a comparison has one result however busy the machine is.
struct ComparisonLimits {
  std::size_t oracle_states = 30'000;
  std::uint64_t relacy_ops = 2'000'000;  ///< For each search; 0 leaves that engine out.
};

struct Comparison {
  bool judged = false;  ///< False if the program is too large for the oracle to give a verdict.
  bool violated = false;
  bool relacy_finished = false;
  std::size_t oracle_states = 0;
  std::string disagreement;  ///< Empty if there is none.
};

/// How an engine's result differs from the oracle's, if it does.
std::optional<std::string> difference(const Exploration& truth, const CheckResult& checked);

/// Gives a scenario to the oracle, and to each engine in each of its modes. Throws InputError.
Comparison compare_on_scenario(const Sketch& scenario, const ComparisonLimits& limits = {});
/// The same for a C++ test, in the words of closure_sketch.hpp.
Comparison compare_on_closure(const Sketch& closure, const ComparisonLimits& limits = {});
/// The same for a scenario that names orders, with the RC11 oracle.
Comparison compare_on_litmus_test(const Sketch& test, const ComparisonLimits& limits = {});

}  // namespace aqs::check::oracle
