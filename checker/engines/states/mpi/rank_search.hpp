#pragma once

#include "checker/engines/states/search/cluster.hpp"

namespace aqs::check::states {

/// This rank's part of a pass; every rank calls it. Each runs a DepthSearch on the states that it
/// owns, and sends the others on. Only rank 0 gets the result, or the CutShort.
Cluster::Report search_as_rank(const Automaton& automaton, Budget& budget, Pass& pass);

}  // namespace aqs::check::states
