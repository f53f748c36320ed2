#pragma once

#include "checker/engines/states/compile/compiler.hpp"
#include "checker/engines/states/search/weak_race.hpp"

namespace aqs::check::states {

/// Whether no thread can tell how `race` went, given all that a search of `automaton` has met.
/// It may add edges to the compiler's automaton.
bool is_harmless(const WeakRace& race, const Automaton& automaton, Compiler& compiler);

}  // namespace aqs::check::states
