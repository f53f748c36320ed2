#include "checker/engines/states/reduce/minimize.hpp"

#include <algorithm>
#include <numeric>
#include <string>
#include <unordered_map>
#include <utility>

#include "checker/engines/states/graph.hpp"

namespace aqs::check::states {
namespace {

using Registers = std::vector<std::uint8_t>;

/// The local states that lead to one of `changed`, in order.
std::vector<LocalStateId> leading_to(const std::vector<LocalStateId>& changed,
                                     const Graph& predecessors) {
  std::vector<LocalStateId> local_states;
  for (const LocalStateId local_state : changed) {
    local_states.insert(local_states.end(), predecessors[local_state].begin(),
                        predecessors[local_state].end());
  }
  std::ranges::sort(local_states);
  local_states.erase(std::unique(local_states.begin(), local_states.end()), local_states.end());
  return local_states;
}

std::vector<LocalStateId> all_controls(const Automaton& automaton) {
  std::vector<LocalStateId> local_states(automaton.instructions.size());
  std::iota(local_states.begin(), local_states.end(), 0);
  return local_states;
}

/// Each local state's live registers, soonest used first. Rounds advance in lockstep, so local
/// states that behave alike list corresponding registers in the same order.
std::vector<Registers> live_registers(const Automaton& automaton, const Graph& predecessors,
                                      const std::function<void()>& poll) {
  std::vector<Registers> live(automaton.instructions.size());
  for (std::vector<LocalStateId> due = all_controls(automaton); !due.empty();) {
    std::vector<LocalStateId> changed;
    std::vector<Registers> grown;
    Registers list;
    for (const LocalStateId local_state : due) {
      const Instruction& instruction = automaton.instructions[local_state];
      list = live[local_state];
      const auto use = [&](std::uint8_t index) {
        if (index != Edge::kResult && std::ranges::count(list, index) == 0) list.push_back(index);
      };
      for (const ValueId operand : {instruction.base, instruction.operand, instruction.expected}) {
        if (is_register(operand)) use(static_cast<std::uint8_t>(operand - 1));
      }
      for (const Edge& edge : automaton.edges_of(instruction)) {
        for (const std::uint8_t later : live[edge.target]) use(automaton.sources_of(edge)[later]);
      }
      if (list.size() == live[local_state].size()) continue;
      changed.push_back(local_state);
      grown.push_back(list);
    }
    for (std::size_t i = 0; i < changed.size(); ++i) live[changed[i]] = std::move(grown[i]);
    poll();
    due = leading_to(changed, predecessors);
  }
  return live;
}

void keep_registers(Automaton& automaton, const std::vector<Registers>& live) {
  std::vector<std::uint8_t> sources;
  automaton.layout.registers = 0;
  for (std::size_t local_state = 0; local_state < live.size(); ++local_state) {
    const auto position = [&](std::uint8_t index) {
      if (index == Edge::kResult) return index;
      return static_cast<std::uint8_t>(std::ranges::find(live[local_state], index) -
                                       live[local_state].begin());
    };
    Instruction& instruction = automaton.instructions[local_state];
    for (ValueId* operand : {&instruction.base, &instruction.operand, &instruction.expected}) {
      if (is_register(*operand)) *operand = position(static_cast<std::uint8_t>(*operand - 1)) + 1;
    }
    instruction.registers = static_cast<std::uint8_t>(live[local_state].size());
    automaton.layout.registers = std::max(automaton.layout.registers, live[local_state].size());
    for (std::uint32_t i = 0; i < instruction.edge_count; ++i) {
      Edge& edge = automaton.edges[instruction.first_edge + i];
      const std::uint32_t old =
          std::exchange(edge.first_source, static_cast<std::uint32_t>(sources.size()));
      for (const std::uint8_t later : live[edge.target]) {
        sources.push_back(position(automaton.sources[old + later]));
      }
    }
  }
  automaton.sources = std::move(sources);
}

/// What a local state does, with its successors known only by their classes.
void describe(const Automaton& automaton, LocalStateId local_state,
              const std::vector<LocalStateId>& class_of, std::u32string& words) {
  const Instruction& it = automaton.instructions[local_state];
  words = {class_of[local_state],
           static_cast<char32_t>(it.opcode),
           static_cast<char32_t>(it.order),
           static_cast<char32_t>(it.failure_order),
           static_cast<char32_t>(it.wait),
           it.may_rest,
           it.glued,
           it.blind,
           it.adds,
           it.registers,
           it.base,
           it.slot,
           it.operand,
           it.expected,
           it.opcode == Opcode::spawn ? class_of[it.detail] : it.detail};
  for (const Edge& edge : automaton.edges_of(it)) {
    const std::span<const std::uint8_t> sources = automaton.sources_of(edge);
    words += {edge.label, edge.written, class_of[edge.target], edge.blocks};
    words += static_cast<char32_t>(sources.size());
    for (const std::uint8_t source : sources) words += source;
  }
}

/// Moore's partition refinement, looking again only at local states whose successors changed class.
std::vector<LocalStateId> find_classes(const Automaton& automaton, const Graph& predecessors,
                                       const std::function<void()>& poll) {
  constexpr LocalStateId kFirstClass = kDormant + 1;
  std::vector<LocalStateId> due = all_controls(automaton);
  std::vector<LocalStateId> class_of(due.size(), kFirstClass);
  class_of[kFinished] = kFinished;
  class_of[kDormant] = kDormant;
  std::vector<std::size_t> sizes = {1, 1, due.size() - kFirstClass};

  std::u32string words;
  while (!due.empty()) {
    std::unordered_map<std::u32string, std::size_t> group_of;
    std::vector<std::vector<LocalStateId>> groups;
    for (const LocalStateId local_state : due) {
      describe(automaton, local_state, class_of, words);
      const auto [entry, added] = group_of.try_emplace(words, groups.size());
      if (added) groups.emplace_back();
      groups[entry->second].push_back(local_state);
    }
    // The last group to leave a class keeps its number, and need not disturb its predecessors.
    std::ranges::sort(groups, {}, &std::vector<LocalStateId>::size);
    std::vector<LocalStateId> changed;
    for (const std::vector<LocalStateId>& group : groups) {
      const LocalStateId old = class_of[group.front()];
      if (sizes[old] == group.size()) continue;
      sizes[old] -= group.size();
      for (const LocalStateId local_state : group)
        class_of[local_state] = static_cast<LocalStateId>(sizes.size());
      sizes.push_back(group.size());
      changed.insert(changed.end(), group.begin(), group.end());
    }
    poll();
    due = leading_to(changed, predecessors);
  }
  return class_of;
}

/// Keeps the first member of each class, and numbers the classes in that order.
Minimized merge(const Automaton& full, std::vector<LocalStateId> class_of) {
  std::unordered_map<LocalStateId, LocalStateId> numbers;
  std::vector<LocalStateId> kept;
  for (LocalStateId local_state = 0; local_state < class_of.size(); ++local_state) {
    const auto [entry, added] = numbers.try_emplace(class_of[local_state], kept.size());
    if (added) kept.push_back(local_state);
    class_of[local_state] = entry->second;
  }
  Automaton merged{.layout = full.layout,
                   .spurious = full.spurious,
                   .orders_births = full.orders_births,
                   .races_are_legal = full.races_are_legal,
                   .must_end = full.must_end,
                   .named_threads = full.named_threads,
                   .first_headers = full.first_headers,
                   .first_statics = full.first_statics,
                   .call_outcomes = full.call_outcomes,
                   .usage = full.usage,
                   .racy = full.racy};
  for (Header& header : merged.first_headers) header.local_state = class_of[header.local_state];
  for (const LocalStateId local_state : kept) {
    Instruction instruction = full.instructions[local_state];
    instruction.first_edge = static_cast<std::uint32_t>(merged.edges.size());
    if (instruction.opcode == Opcode::spawn) instruction.detail = class_of[instruction.detail];
    merged.instructions.push_back(instruction);
    for (const Edge& edge : full.edges_of(full.instructions[local_state])) {
      merged.edges.push_back({edge.label, edge.written, class_of[edge.target],
                              static_cast<std::uint32_t>(merged.sources.size()), edge.blocks});
      std::ranges::copy(full.sources_of(edge), std::back_inserter(merged.sources));
    }
  }
  return {std::move(merged), std::move(class_of)};
}

}  // namespace

Minimized unmerged(const Automaton& original) { return {original, all_controls(original)}; }

Minimized minimize(const Automaton& original, Sites sites, const std::function<void()>& poll) {
  Automaton automaton = original;
  for (Instruction& instruction : automaton.instructions) {
    if (sites == Sites::of_weak_cells && instruction.is_access() &&
        !automaton.usage.is_weak(CellSet::of(instruction))) {
      instruction.detail = 0;
    }
    std::ranges::sort(
        std::span(automaton.edges).subspan(instruction.first_edge, instruction.edge_count), {},
        &Edge::label);
  }
  const Graph predecessors = predecessors_of(automaton);
  keep_registers(automaton, live_registers(automaton, predecessors, poll));
  return merge(automaton, find_classes(automaton, predecessors, poll));
}

}  // namespace aqs::check::states
