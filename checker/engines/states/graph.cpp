#include "checker/engines/states/graph.hpp"

#include <limits>
#include <utility>

namespace aqs::check::states {

Graph predecessors_of(const Automaton& automaton) {
  Graph predecessors(automaton.instructions.size());
  for (LocalStateId local_state = 0; local_state < predecessors.size(); ++local_state) {
    const Instruction& instruction = automaton.instructions[local_state];
    for (const Edge& edge : automaton.edges_of(instruction)) {
      predecessors[edge.target].push_back(local_state);
    }
    if (instruction.opcode == Opcode::spawn)
      predecessors[instruction.detail].push_back(local_state);
  }
  return predecessors;
}

// Gabow's path-based algorithm, without recursion.
std::vector<Vertex> components_of(const Graph& graph) {
  constexpr Vertex kNone = std::numeric_limits<Vertex>::max();
  std::vector<Vertex> component(graph.size(), kNone);
  std::vector<Vertex> position(graph.size(), kNone);
  std::vector<Vertex> open;
  std::vector<Vertex> boundaries;
  std::vector<std::pair<Vertex, std::size_t>> path;
  const auto enter = [&](Vertex vertex) {
    position[vertex] = static_cast<Vertex>(open.size());
    boundaries.push_back(position[vertex]);
    open.push_back(vertex);
    path.emplace_back(vertex, 0);
  };
  for (Vertex root = 0; root < graph.size(); ++root) {
    if (position[root] == kNone) enter(root);
    while (!path.empty()) {
      const Vertex vertex = path.back().first;
      if (std::size_t& next = path.back().second; next < graph[vertex].size()) {
        const Vertex neighbour = graph[vertex][next++];
        if (position[neighbour] == kNone) {
          enter(neighbour);
        } else if (component[neighbour] == kNone) {
          while (boundaries.back() > position[neighbour]) boundaries.pop_back();
        }
        continue;
      }
      path.pop_back();
      if (boundaries.back() != position[vertex]) continue;
      boundaries.pop_back();
      for (; open.size() > position[vertex]; open.pop_back()) component[open.back()] = vertex;
    }
  }
  return component;
}

}  // namespace aqs::check::states
