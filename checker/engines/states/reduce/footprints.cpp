#include "checker/engines/states/reduce/footprints.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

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

void add_own_effects(const Instruction& instruction, std::optional<Strength> only,
                     Footprint& footprint, std::span<RegisterUse> uses) {
  const Opcode opcode = instruction.opcode;
  const bool reads = only ? (intents_of(instruction) & reading(*only)) != 0 : reads_cell(opcode);
  const bool writes = only ? (intents_of(instruction) & writing(*only)) != 0
                           : writes_cell(opcode) || opcode == Opcode::deallocate;
  if (uses_cell(opcode) && instruction.base == 0) {
    if (reads) footprint.static_reads |= static_bit(instruction.slot);
    if (writes) footprint.static_writes |= static_bit(instruction.slot);
  } else if (uses_cell(opcode)) {
    if (reads) uses[instruction.base - 1].reads |= field_bit(instruction.slot);
    if (writes) uses[instruction.base - 1].writes |= field_bit(instruction.slot);
  }
  if (is_register(instruction.operand)) {
    RegisterUse& use = uses[instruction.operand - 1];
    use.escapes |= writes_cell(opcode);
    if (opcode == Opcode::deallocate && writes) use.writes = kAllFields;
  }
  for (const ValueId operand : {instruction.operand, instruction.expected}) {
    if (is_thread(operand) && !only) footprint.static_reads |= static_bit(operand - kFirstThread);
  }
  footprint.parks |= opcode == Opcode::park || opcode == Opcode::timed_park;
  footprint.unparks |= opcode == Opcode::unpark;
  footprint.interrupts |= opcode == Opcode::interrupt;
  footprint.takes_interrupt |=
      opcode == Opcode::take_interrupt || instruction.wait >= Wait::interruptibly;
}

void add_later_effects(const Automaton& automaton, const Futures& futures,
                       const Instruction& instruction, Footprint& footprint,
                       std::span<RegisterUse> uses) {
  if (instruction.opcode == Opcode::spawn)
    absorb(footprint, futures.footprints[instruction.detail]);
  for (const Edge& edge : automaton.edges_of(instruction)) {
    absorb(footprint, futures.footprints[edge.target]);
    const RegisterUse* later = futures.register_uses.data() + edge.target * uses.size();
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
    automaton.footprints[local_state].only_tests_for_self =
        it.opcode == Opcode::load && it.base == 0 && holds_only_writers[it.slot] &&
        !(automaton.races_are_legal && is_weak(it.order)) &&
        automaton.learns_only_value(it.order, !automaton.usage.is_weak(CellSet::of(it))) &&
        !automaton.racy.meets(CellSet::of(it)) && goes_one_way(automaton, it, 0, kReference);
  }
}

Futures find_futures(const Automaton& automaton, const Graph& predecessors,
                     std::optional<Strength> only) {
  const std::size_t count = automaton.instructions.size();
  const std::size_t width = automaton.layout.registers;
  Futures futures{std::vector<Footprint>(count), std::vector<RegisterUse>(count * width)};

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
    add_own_effects(automaton.instructions[local_state], only, footprint, uses);
    add_later_effects(automaton, futures, automaton.instructions[local_state], footprint, uses);
    const auto known = std::span(futures.register_uses).subspan(local_state * width, width);
    if (footprint == futures.footprints[local_state] && std::ranges::equal(uses, known)) continue;
    futures.footprints[local_state] = footprint;
    std::ranges::copy(uses, known.begin());
    for (const LocalStateId earlier : predecessors[local_state]) {
      if (!is_due[earlier]) due.push_back(earlier);
      is_due[earlier] = true;
    }
  }
  return futures;
}

}  // namespace

bool goes_one_way(const Automaton& automaton, const Instruction& load, ValueId first,
                  ValueId second) {
  const Edge* one = automaton.find_edge(load, first);
  const Edge* other = automaton.find_edge(load, second);
  return one != nullptr && other != nullptr && one->target == other->target &&
         std::ranges::equal(automaton.sources_of(*one), automaton.sources_of(*other)) &&
         std::ranges::count(automaton.sources_of(*one), Edge::kResult) == 0;
}

void find_footprints(Automaton& automaton) {
  const Graph predecessors = predecessors_of(automaton);
  Futures all = find_futures(automaton, predecessors, std::nullopt);
  automaton.footprints = std::move(all.footprints);
  automaton.register_uses = std::move(all.register_uses);
  mark_tests_for_self(automaton);
  if (automaton.racy.empty()) return;
  for (std::size_t strength = 0; strength < kStrengths; ++strength) {
    automaton.futures[strength] =
        find_futures(automaton, predecessors, static_cast<Strength>(strength));
  }
}

}  // namespace aqs::check::states
