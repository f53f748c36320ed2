#pragma once

#include <set>
#include <string>
#include <vector>

#include "checker/engines/common/search.hpp"
#include "checker/explain/counterexample.hpp"
#include "models/runtime/program.hpp"
#include "reports/results/result.hpp"

namespace aqs::check {

struct CheckResult {
  /// The caller adds what only it knows: `scenario`, `title`, `file`, `expected` and `reproduce`.
  Result result;
  Recording recording;             ///< Only when violated.
  std::set<std::string> outcomes;  ///< The final states that the program reported.
};

/// Searches `program` with the engine that `options` names. A counterexample counts only once the
/// plain code has shown it too. Throws Refused if the program cannot be checked.
CheckResult check(Program& program, const SearchOptions& options, const SourceTexts& sources = {});

/// The second half of `check`, for a caller that has run an engine itself.
CheckResult conclude(Program& program, const SearchOptions& options, SearchResult found,
                     const SourceTexts& sources = {});

/// What a result on `program` takes for granted.
std::vector<std::string> assumptions_of(const Program& program);

}  // namespace aqs::check
