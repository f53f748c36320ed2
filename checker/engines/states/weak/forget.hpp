#pragma once

#include "checker/engines/states/weak/history.hpp"

namespace aqs::check::states {

/// Drops from `history` what can no longer matter to the threads of `state`: stores that none can
/// pick, accesses that none can race with, and news that all who could hear it have heard.
/// History::renumber must follow.
void forget(History& history, const Automaton& automaton, const ValueId* state);

}  // namespace aqs::check::states
