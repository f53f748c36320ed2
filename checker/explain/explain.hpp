#pragma once

// The one sentence that ends a trace, and the line that it blames.

#include <string>
#include <vector>

#include "checker/explain/trace_builder.hpp"

namespace aqs::check {

/// For a run whose last move is the violation.
void explain_last_move(TraceBuilder& builder);
/// For a run whose trace has a cycle.
void explain_livelock(TraceBuilder& builder);
/// For a hang in which `sleeper` could acquire.
void explain_lost_wakeup(TraceBuilder& builder, ThreadIndex sleeper);
/// If `among` is not empty, only the threads that it marks count.
void explain_deadlock(TraceBuilder& builder, const std::vector<bool>& among = {});

/// " in m.lock()", or nothing if the thread is in no call.
std::string in_call(const TraceBuilder& builder, ThreadIndex thread);

}  // namespace aqs::check
