#pragma once

#include <span>

#include "checker/engines/common/schedule.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check {

/// Whether a debugger is attached, to catch a signal.
bool is_debugged();

/// Runs `moves`, and then raises SIGTRAP on the stack of `thread`.
void stop_in_debugger(Program& program, std::span<const Move> moves, ThreadIndex thread);

}  // namespace aqs::check
