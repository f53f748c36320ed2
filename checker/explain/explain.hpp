#pragma once

// The one sentence that ends a trace, and the line that it blames.

#include <string>
#include <vector>

#include "checker/explain/trace_builder.hpp"

namespace aqs::check {

/// For a run whose last move is the violation.
void explain_last_move(Story& story);
/// For a run whose trace has a cycle.
void explain_livelock(Story& story);
/// For a hang in which `sleeper` could acquire.
void explain_lost_wakeup(Story& story, ThreadIndex sleeper);
void explain_deadlock(Story& story);

/// " in m.lock()", or nothing if the thread is in no call.
std::string in_call(const Story& story, ThreadIndex thread);

}  // namespace aqs::check
