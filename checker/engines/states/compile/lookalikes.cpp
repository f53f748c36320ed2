#include "checker/engines/states/compile/lookalikes.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <set>
#include <tuple>
#include <vector>

namespace aqs::check::states {
namespace {

constexpr std::size_t kMostTwins = 50'000;

/// One of two runs of a thread. Registers with the same name hold the same reference, in both.
struct Twin {
  LocalStateId local_state = kFinished;
  std::vector<ValueId> names;

  bool operator==(const Twin&) const = default;
  bool operator<(const Twin& other) const {
    return std::tie(local_state, names) < std::tie(other.local_state, other.names);
  }
};
using Twins = std::array<Twin, 2>;

constexpr ValueId kNewName = kMaxNodes;

Twin advance(Compiler& compiler, const Twin& from, ValueId label, ValueId name_of_result) {
  const Automaton& automaton = compiler.automaton();
  const auto find = [&] {
    return automaton.find_edge(automaton.instructions[from.local_state], label);
  };
  if (find() == nullptr) compiler.add({from.local_state, label});
  const Edge& edge = *find();
  Twin next{edge.target};
  for (const std::uint8_t source : automaton.sources_of(edge)) {
    next.names.push_back(source == Edge::kResult ? name_of_result : from.names[source]);
  }
  return next;
}

/// Names the references in the order in which they appear, so that a loop comes back to the same.
Twins renamed(Twins twins) {
  std::array<ValueId, kNewName + 1> new_names{};
  ValueId count = 0;
  for (Twin& twin : twins) {
    for (ValueId& name : twin.names) {
      if (new_names[name] == 0) new_names[name] = ++count;
      name = new_names[name];
    }
  }
  return twins;
}

auto next_op(const Automaton& automaton, const Twin& twin) {
  const Instruction& it = automaton.instructions[twin.local_state];
  const auto named = [&](ValueId id) { return is_register(id) ? twin.names[id - 1] : id; };
  return std::tuple(it.opcode, it.order, it.failure_order, it.glued, it.blind, it.adds,
                    named(it.base), it.slot, named(it.operand), named(it.expected), it.detail);
}

}  // namespace

bool goes_on_alike(Compiler& compiler, LocalStateId load, ValueId first, ValueId second) {
  const Automaton& automaton = compiler.automaton();
  Twin start{load, std::vector<ValueId>(automaton.instructions[load].registers)};
  std::iota(start.names.begin(), start.names.end(), 1);
  std::vector<Twins> due = {renamed(
      {advance(compiler, start, first, kNewName), advance(compiler, start, second, kNewName - 1)})};
  for (std::set<Twins> seen; !due.empty();) {
    const Twins twins = std::move(due.back());
    due.pop_back();
    if (twins[0] == twins[1] || !seen.insert(twins).second) continue;
    if (seen.size() > kMostTwins) return false;
    if (next_op(automaton, twins[0]) != next_op(automaton, twins[1])) return false;

    std::set<ValueId> labels;
    for (const Twin& twin : twins) {
      for (const Edge& edge : automaton.edges_of(automaton.instructions[twin.local_state])) {
        labels.insert(edge.label);
      }
    }
    for (const ValueId label : labels) {
      due.push_back(renamed({advance(compiler, twins[0], label, kNewName),
                             advance(compiler, twins[1], label, kNewName)}));
      const auto written = [&](const Twin& twin) {
        return automaton.find_edge(automaton.instructions[twin.local_state], label)->written;
      };
      if (written(twins[0]) != written(twins[1])) return false;
    }
  }
  return true;
}

}  // namespace aqs::check::states
