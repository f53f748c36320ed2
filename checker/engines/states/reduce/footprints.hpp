#pragma once

#include "checker/engines/states/automaton.hpp"

namespace aqs::check::states {

/// Fills in what each local state may still read and write, which turns on symmetry, the
/// partial-order reduction and the forgetting of dead values.
///
/// It also marks the loads that only ask "am I the owner?": the cell is only ever set to nobody or
/// to the writer itself, and the load tells nobody from another thread in no way. While the answer
/// is no, no other thread can change it.
void find_footprints(Automaton& automaton);

/// Whether the thread that performs `load` cannot tell the two labels apart.
bool goes_one_way(const Automaton& automaton, const Instruction& load, ValueId first,
                  ValueId second);

}  // namespace aqs::check::states
