#include "checker/engines/states/mpi/partition.hpp"

#include "checker/engines/states/graph.hpp"

namespace aqs::check::states {
namespace {

std::uint64_t scattered(std::uint64_t number) {
  return fingerprint_of(std::as_bytes(std::span(&number, 1))).low;
}

}  // namespace

Partition::Partition(const Automaton& automaton, std::size_t parts)
    : layout_(automaton.layout), parts_(parts) {
  Graph steps(automaton.instructions.size());
  for (LocalStateId local_state = 0; local_state < steps.size(); ++local_state) {
    const Instruction& it = automaton.instructions[local_state];
    if (it.opcode == Opcode::progress) continue;
    for (const Edge& edge : automaton.edges_of(it)) steps[local_state].push_back(edge.target);
  }
  const std::vector<Vertex> loop_of = components_of(steps);

  std::vector<bool> steady(layout_.statics, true);
  for (LocalStateId local_state = 0; local_state < steps.size(); ++local_state) {
    loop_keys_.push_back(scattered(loop_of[local_state]));
    const Instruction& it = automaton.instructions[local_state];
    if (!writes_cell(it.opcode) || it.base != 0) continue;
    for (const Edge& edge : automaton.edges_of(it)) {
      const bool wrote = it.opcode != Opcode::compare_exchange || edge.label == kSwapped;
      if (wrote && loop_of[edge.target] == loop_of[local_state]) steady[it.slot] = false;
    }
  }
  for (std::size_t slot = layout_.threads; slot < layout_.statics; ++slot) {
    if (steady[slot]) steady_cells_.push_back(layout_.statics_at() + slot);
  }
}

std::size_t Partition::owner_of(StateView state) const {
  // A sum, because threads change slots.
  std::uint64_t key = 0;
  for (std::size_t slot = 0; slot < layout_.threads; ++slot) {
    key += loop_keys_[header_of(state.data(), slot).local_state];
  }
  for (const std::size_t cell : steady_cells_) {
    // References are renamed from step to step.
    const ValueId value = state[cell];
    key = key * 0x9E37'79B9'7F4A'7C15 + (value == 0 || value >= kDead ? value : 1);
  }
  return scattered(key) % parts_;
}

}  // namespace aqs::check::states
