#pragma once

#include <functional>
#include <optional>

#include "checker/engines/states/search/walk.hpp"

namespace aqs::check::states {

/// Tries schedules with a few preemptions at random places, and so finds a shallow violation in a
/// program that is too long for all such schedules to be tried. The seed is fixed. `add_edge` must
/// add what is missing; if it throws, so does this.
std::optional<Path> sample_schedules(const Automaton& automaton,
                                     const std::function<void(MissingEdge)>& add_edge,
                                     const std::function<void()>& poll);

}  // namespace aqs::check::states
