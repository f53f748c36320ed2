#pragma once

#include <cstdint>
#include <vector>

#include "checker/engines/states/automaton.hpp"

namespace aqs::check::states {

using Vertex = std::uint32_t;
/// Each vertex's neighbours.
using Graph = std::vector<std::vector<Vertex>>;

/// For each local state, those with an edge to it or that spawn a thread there.
Graph predecessors_of(const Automaton& automaton);

/// For each vertex, a number that it shares with just its strongly connected component.
std::vector<Vertex> components_of(const Graph& graph);

}  // namespace aqs::check::states
