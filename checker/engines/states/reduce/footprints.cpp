#include "checker/engines/states/reduce/footprints.hpp"

#include <algorithm>
#include <numeric>

#include "checker/engines/states/graph.hpp"

namespace aqs::check::states {
namespace {

constexpr std::uint32_t kAllFields = ~std::uint32_t{0};

void absorb(Footprint& into, const Footprint& later) {
  into.static_reads |= later.static_reads;
  into.static_writes |= later.static_writes;
  into.field_reads |= later.field_reads;
  into.field_writes |= later.field_writes;
  into.parks |= later.parks;
  into.unparks |= later.unparks;
  into.interrupts |= later.interrupts;
  into.takes_interrupt |= later.takes_interrupt;
}

void add_own_effects(const Instruction& instruction, Footprint& footprint,
                     std::span<RegisterUse> uses) {
  const Opcode opcode = instruction.opcode;
  if (uses_cell(opcode) && instruction.base == 0) {
    if (reads_cell(opcode)) footprint.static_reads |= static_bit(instruction.slot);
    if (writes_cell(opcode)) footprint.static_writes |= static_bit(instruction.slot);
  } else if (uses_cell(opcode)) {
    if (reads_cell(opcode)) uses[instruction.base - 1].reads |= field_bit(instruction.slot);
    if (writes_cell(opcode)) uses[instruction.base - 1].writes |= field_bit(instruction.slot);
  }
  if (is_register(instruction.operand)) {
    RegisterUse& use = uses[instruction.operand - 1];
    use.escapes |= writes_cell(opcode);
    if (opcode == Opcode::deallocate) use.writes = kAllFields;
  }
  for (const ValueId operand : {instruction.operand, instruction.expected}) {
    if (is_thread(operand)) footprint.static_reads |= static_bit(operand - kFirstThread);
  }
  footprint.parks |= opcode == Opcode::park || opcode == Opcode::timed_park;
  footprint.unparks |= opcode == Opcode::unpark;
  footprint.interrupts |= opcode == Opcode::interrupt;
  footprint.takes_interrupt |= opcode == Opcode::take_interrupt;
}

void add_later_effects(const Automaton& automaton, const Instruction& instruction,
                       Footprint& footprint, std::span<RegisterUse> uses) {
  if (instruction.opcode == Opcode::spawn)
    absorb(footprint, automaton.footprints[instruction.detail]);
  for (const Edge& edge : automaton.edges_of(instruction)) {
    absorb(footprint, automaton.footprints[edge.target]);
    const RegisterUse* later = automaton.uses_of(edge.target);
    for (const std::uint8_t source : automaton.sources_of(edge)) {
      if (source != Edge::kResult) {
        uses[source].reads |= later->reads;
        uses[source].writes |= later->writes;
        uses[source].escapes |= later->escapes;
      } else if (instruction.opcode != Opcode::allocate) {
        footprint.field_reads |= later->reads;
        footprint.field_writes |= later->writes;
      }
      ++later;
    }
  }
}

void mark_tests_for_self(Automaton& automaton) {
  std::vector<bool> holds_only_writers(automaton.layout.statics);
  std::transform(automaton.first_statics.begin(), automaton.first_statics.end(),
                 holds_only_writers.begin(), [](ValueId first) { return first == 0; });
  for (const Instruction& it : automaton.instructions) {
    if (!writes_cell(it.opcode) || it.base != 0) continue;
    if (it.opcode != Opcode::store || (it.operand != 0 && it.operand != kSelf)) {
      holds_only_writers[it.slot] = false;
    }
  }
  for (LocalStateId local_state = 0; local_state < automaton.instructions.size(); ++local_state) {
    const Instruction& it = automaton.instructions[local_state];
    if (it.opcode != Opcode::load || it.plain || it.base != 0 || !holds_only_writers[it.slot])
      continue;
    const std::span<const Edge> edges = automaton.edges_of(it);
    const auto nobody = std::ranges::find(edges, 0, &Edge::label);
    const auto another = std::ranges::find(edges, kReference, &Edge::label);
    automaton.footprints[local_state].only_tests_for_self =
        nobody != edges.end() && another != edges.end() && nobody->target == another->target &&
        std::ranges::equal(automaton.sources_of(*nobody), automaton.sources_of(*another));
  }
}

}  // namespace

void find_footprints(Automaton& automaton) {
  const std::size_t count = automaton.instructions.size();
  const std::size_t width = automaton.layout.registers;
  automaton.footprints.assign(count, {});
  automaton.register_uses.assign(count * width, {});

  const Graph predecessors = predecessors_of(automaton);
  std::vector<LocalStateId> due(count);
  std::iota(due.begin(), due.end(), 0);
  std::vector<bool> is_due(count, true);
  std::vector<RegisterUse> uses(width);
  while (!due.empty()) {
    const LocalStateId local_state = due.back();
    due.pop_back();
    is_due[local_state] = false;

    Footprint footprint;
    std::ranges::fill(uses, RegisterUse{});
    add_own_effects(automaton.instructions[local_state], footprint, uses);
    add_later_effects(automaton, automaton.instructions[local_state], footprint, uses);
    const auto known = std::span(automaton.register_uses).subspan(local_state * width, width);
    if (footprint == automaton.footprints[local_state] && std::ranges::equal(uses, known)) continue;
    automaton.footprints[local_state] = footprint;
    std::ranges::copy(uses, known.begin());
    for (const LocalStateId earlier : predecessors[local_state]) {
      if (!is_due[earlier]) due.push_back(earlier);
      is_due[earlier] = true;
    }
  }
  mark_tests_for_self(automaton);
}

}  // namespace aqs::check::states
