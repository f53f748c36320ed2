#include "checker/engines/oracle/fairness.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

namespace aqs::check::oracle {

// One cycle can take every step of a strongly connected component. So a fair cycle exists if, in
// some component, each thread either takes a step or is somewhere unable to.
bool has_fair_cycle(const std::deque<Vertex>& graph) {
  boost::adjacency_list<> steps(graph.size());
  for (std::size_t from = 0; from < graph.size(); ++from) {
    for (const Vertex::Step& step : graph[from].idle_steps) add_edge(from, step.target, steps);
  }
  std::vector<std::size_t> component_of(graph.size());
  boost::strong_components(steps, component_of.data());

  struct Component {
    std::bitset<kMaxThreads> moves;
    std::bitset<kMaxThreads> rests;
  };
  std::vector<Component> components(graph.size());
  for (std::size_t from = 0; from < graph.size(); ++from) {
    Component& component = components[component_of[from]];
    component.rests |= ~graph[from].runnable;
    for (const Vertex::Step& step : graph[from].idle_steps) {
      if (component_of[step.target] == component_of[from]) component.moves.set(step.thread);
    }
  }
  return std::ranges::any_of(components, [](const Component& component) {
    return component.moves.any() && (component.moves | component.rests).all();
  });
}

}  // namespace aqs::check::oracle
