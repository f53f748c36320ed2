#pragma once

// Which events of a run are steps of its trace, and what each one is, as data.

#include <optional>
#include <string>

#include "checker/explain/heap_snapshot.hpp"

namespace aqs::check {

/// Absent for an event that changes nothing and shows nothing.
std::optional<Action> action_of(const Event& event);

/// Whether an event that has an action would only drown the algorithm in a trace.
bool is_minor(const Event& event, const Execution& execution);
/// Of those, the JDK's reads and the links that it sets, which are shown where they matter.
bool is_jdks_detail(const Event& event);

/// The step's action, target and value. `before` is the heap that the event met.
Step step_of(const Event& event, Action action, const HeapSnapshot& before);

/// The cell or the node that an op makes, uses or ends.
std::string memory_name(const Event& event, const HeapSnapshot& heap);

}  // namespace aqs::check
