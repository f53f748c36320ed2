#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "checker/explain/sources.hpp"
#include "checker/replay/replay.hpp"
#include "reports/results/result.hpp"

namespace aqs::check {

struct ExplainOptions {
  SourceTexts sources;
  /// Raises SIGTRAP on the checked thread's own stack, just before this step of the trace, which
  /// counts from 1. Throws std::invalid_argument if there is no such step or no debugger.
  std::optional<std::size_t> stop_at_step;
};

struct Counterexample {
  std::optional<Kind> kind;  ///< Absent if the schedule did not end in a violation.
  std::string misfit;        ///< Why not, and at which step.
  Trace trace;               ///< As far as the schedule ran.
  Recording recording;       ///< The moves that ran.
};

/// Names the violation that `run`, a replay of `program`, ended in, and makes its trace.
Counterexample explain(Program& program, Replay run, const ExplainOptions& options = {});

}  // namespace aqs::check
