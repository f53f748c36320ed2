#include "checker/engines/states/weak/outlook.hpp"

namespace aqs::check::states {

Outlook::Outlook(const Automaton& automaton, const ValueId* state)
    : automaton_(automaton), layout_(automaton.layout), state_(state) {
  for (Slot slot = 0; slot < layout_.threads; ++slot) {
    const Header header = header_of(state, slot);
    if (header.local_state > kDormant && header.last == 0) live_ |= bit(slot);
  }
}

CellSet Outlook::class_of(CellIndex cell) const {
  if (cell < layout_.nodes_at()) return {.statics = static_bit(cell - layout_.statics_at())};
  return {.fields = field_bit(layout_.place_of(cell).field)};
}

AllIntents Outlook::intents(CellIndex cell) const {
  if (!is_flag(cell)) return intents(cell, class_of(cell));
  AllIntents all{};
  for_each_slot(live_, [&](Slot slot) {
    if (may_use_flag(slot, cell)) all[slot] = writing(Strength::seq_cst);
  });
  return all;
}

bool Outlook::may_use_flag(Slot slot, CellIndex flag) const {
  if (automaton_.footprints.empty()) return true;
  const Footprint& future = automaton_.footprints[header_of(state_, slot).local_state];
  const Slot owner = owner_of_flag(flag);
  // Its owner may be a thread that this one has yet to spawn.
  const bool owns = owner == slot || header_of(state_, owner).local_state == kDormant;
  return flag == permit_of(owner)
             ? future.unparks || (owns && future.parks)
             : future.interrupts || (owns && (future.parks || future.takes_interrupt));
}

AllIntents Outlook::intents(CellIndex cell, CellSet among) const {
  AllIntents all{};
  if (automaton_.footprints.empty()) {
    for_each_slot(live_, [&](Slot slot) { all[slot] = automaton_.usage.intents_on(among); });
    return all;
  }
  const ValueId node = among.fields == 0 ? 0 : layout_.place_of(cell).node;
  for_each_slot(live_, [&](Slot slot) {
    const LocalStateId local_state = header_of(state_, slot).local_state;
    const auto add = [&](std::size_t strength, CellSet reads, CellSet writes) {
      if (reads.meets(among)) all[slot] |= reading(static_cast<Strength>(strength));
      if (writes.meets(among)) all[slot] |= writing(static_cast<Strength>(strength));
    };
    for (std::size_t strength = 0; strength < kStrengths; ++strength) {
      const Footprint& future = automaton_.futures[strength].footprints[local_state];
      add(strength, {future.static_reads, future.field_reads},
          {future.static_writes, future.field_writes});
    }
    const ValueId* registers = state_ + layout_.registers_at() + slot * layout_.registers;
    for (std::size_t i = 0; node != 0 && i < layout_.registers; ++i) {
      for (std::size_t strength = 0; registers[i] == node && strength < kStrengths; ++strength) {
        const RegisterUse& use =
            automaton_.futures[strength].register_uses[local_state * layout_.registers + i];
        add(strength, {.fields = use.reads}, {.fields = use.writes});
      }
    }
  });
  return all;
}

}  // namespace aqs::check::states
