#pragma once

#include <set>

#include "checker/engines/states/compile/compiler.hpp"
#include "checker/engines/states/search/weak_race.hpp"

namespace aqs::check::states {

/// Those of `races` whose outcome some thread could tell, given all that a search of `automaton`
/// has met. It may add edges to the compiler's automaton.
std::set<WeakRace> without_harmless(const std::set<WeakRace>& races, const Automaton& automaton,
                                    Compiler& compiler);

}  // namespace aqs::check::states
