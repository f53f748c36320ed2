#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "checker/engines/common/schedule.hpp"
#include "checker/replay/execution.hpp"
#include "models/runtime/program.hpp"
#include "models/runtime/referee.hpp"

namespace aqs::check {

/// A schedule, and what each of its moves did.
struct Recording {
  Schedule schedule;
  /// One for each move, such as "store m.state 0". They name no line, so they survive edits that
  /// leave the behaviour alone. If there are none, any legal move fits.
  std::vector<std::string> signatures;

  bool operator==(const Recording&) const = default;
};

struct Replay {
  /// Which sort of violation the schedule ended in, if it did.
  enum class Ending : std::uint8_t { misfit, last_move, cycle, hang };

  Execution execution;  ///< As far as the schedule ran.
  Recording recording;  ///< The moves that ran.
  Ending ending = Ending::misfit;
  std::string misfit;                       ///< Why there was no violation.
  std::optional<Complaint> wrongful_sleep;  ///< Of a hang; see the function of that name.
  bool is_forbidden = false;  ///< Whether there was one, but not known to meet RC11's axioms.
};

/// Runs a schedule on the plain code, and confirms its violation. Throws Refused if the program
/// cannot be checked.
Replay replay(Program& program, const Recording& wanted);

}  // namespace aqs::check
