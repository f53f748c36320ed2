#include <algorithm>
#include <limits>
#include <utility>

#include "checker/frontends/jvm/classfile/flow.hpp"
#include "checker/frontends/jvm/classfile/instructions.hpp"

namespace aqs::check::jvm {
namespace {

constexpr Pc kUnreached = std::numeric_limits<Pc>::max();

/// The reachable instructions, last finished first in a depth-first search.
std::vector<Pc> reverse_postorder(std::size_t count, const Flow& flow) {
  std::vector<Pc> order;
  std::vector<bool> seen(count);
  seen[0] = true;
  std::vector<std::pair<Pc, std::size_t>> path = {{0, 0}};
  while (!path.empty()) {
    auto& [pc, taken] = path.back();
    if (taken == flow.after(pc).size()) {
      order.push_back(pc);
      path.pop_back();
    } else if (const Pc next = flow.after(pc)[taken++].other; !seen[next]) {
      seen[next] = true;
      path.emplace_back(next, 0);
    }
  }
  std::ranges::reverse(order);
  return order;
}

/// For each instruction, one member of its strongly connected component, by Kosaraju's algorithm.
std::vector<Pc> flow_components(std::size_t count, const Flow& flow) {
  constexpr Pc kUnassigned = kUnreached - 1;
  const std::vector<Pc> order = reverse_postorder(count, flow);
  std::vector<Pc> components(count, kUnreached);
  for (const Pc pc : order) components[pc] = kUnassigned;
  std::vector<Pc> pending;
  for (const Pc root : order) {
    pending.push_back(root);
    while (!pending.empty()) {
      const Pc pc = pending.back();
      pending.pop_back();
      if (components[pc] != kUnassigned) continue;
      components[pc] = root;
      for (const Flow::Edge& edge : flow.before(pc)) pending.push_back(edge.other);
    }
  }
  return components;
}

}  // namespace

void mark_endless_loops(Code& code, const Flow& flow) {
  const std::size_t count = code.instructions.size();
  const std::vector<Pc> components = flow_components(count, flow);
  std::vector<bool> can_end(count);
  for (Pc pc = 0; pc < count; ++pc) {
    if (components[pc] == kUnreached) continue;
    const auto leaves = [&](const Flow::Edge& edge) {
      return !edge.by_exception && components[edge.other] != components[pc];
    };
    if (is_return(code.instructions[pc].opcode) || std::ranges::any_of(flow.after(pc), leaves)) {
      can_end[components[pc]] = true;
    }
  }
  for (Pc pc = 0; pc < count; ++pc) {
    if (components[pc] == kUnreached || can_end[components[pc]]) continue;
    if (!has_target(code.instructions[pc].opcode)) continue;
    for (const Flow::Edge& edge : flow.after(pc)) {
      if (!edge.by_exception && edge.other <= pc)
        code.instructions[edge.other].heads_endless_loop = true;
    }
  }
}

}  // namespace aqs::check::jvm
