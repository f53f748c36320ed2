#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "checker/engines/common/schedule.hpp"
#include "checker/explain/sources.hpp"
#include "models/runtime/program.hpp"
#include "reports/results/result.hpp"

namespace aqs::check {

/// A schedule, and what each of its moves did.
struct Recording {
  Schedule schedule;
  /// One for each move, such as "store m.state 0". They name no line, so they survive edits that
  /// leave the behaviour alone. If there are none, any legal move fits.
  std::vector<std::string> signatures;

  bool operator==(const Recording&) const = default;
};

struct ReplayOptions {
  SourceTexts sources;
  /// Raises SIGTRAP on the checked thread's own stack, just before this step of the trace, which
  /// counts from 1. Throws std::invalid_argument if there is no such step or no debugger.
  std::optional<std::size_t> stop_at_step;
};

struct Replay {
  std::optional<Kind> kind;  ///< Absent if the schedule did not end in a violation.
  std::string misfit;        ///< Why not, and at which step.
  Trace trace;               ///< As far as the schedule ran.
  Recording recording;       ///< The moves that ran.
};

/// Runs a schedule on the plain code, confirms its violation and puts it in words.
/// Throws Refused if the program cannot be checked.
Replay replay(Program& program, const Recording& recording, const ReplayOptions& options = {});

}  // namespace aqs::check
