#pragma once

#include <cstddef>

#include "checker/engines/oracle/oracle.hpp"

namespace aqs::check::oracle {

/// Builds every execution of `program` that RC11's axioms allow, an event at a time, and gives up
/// beyond `max_states` partial ones. The program must have no endless loop, no nodes, and no staged
/// or spawned threads.
Exploration explore_rc11(Program& program, std::size_t max_states);

}  // namespace aqs::check::oracle
