#pragma once

#include <cstddef>
#include <span>

#include "checker/engines/common/schedule.hpp"
#include "checker/explain/trace_builder.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check {

/// Runs `moves`, which `builder` tells, again as far as `step` (from 1), and there raises SIGTRAP
/// on the stack of the thread that takes it. Throws std::invalid_argument if there is no such step,
/// or no debugger to catch the signal.
void stop_in_debugger(Program& program, std::span<const Move> moves, const TraceBuilder& builder,
                      std::size_t step);

}  // namespace aqs::check
