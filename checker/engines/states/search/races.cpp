// The part of the Stepper that finds races. Two accesses race if and only if some state has both
// next, as long as every read happens after the store that it reads.

#include "checker/engines/states/search/stepper.hpp"
#include "checker/engines/states/weak/outlook.hpp"

namespace aqs::check::states {

/// The threads whose next op is an access to `cell`.
Slots Stepper::accessing(const ValueId* state, CellIndex cell) const {
  Slots slots = 0;
  for (Slot slot = 0; slot < automaton_.layout.threads; ++slot) {
    const Instruction& it = next_of(state, slot);
    if (it.is_access() && cell_of(state, slot, it) == cell && has_begun(state, slot)) {
      slots |= bit(slot);
    }
  }
  return slots;
}

/// Returns a data race, and notes the races of weak accesses.
std::optional<std::pair<Slot, Slot>> Stepper::find_race(const ValueId* state, Slots below_seq_cst) {
  std::optional<std::pair<Slot, Slot>> race;
  for_each_slot(below_seq_cst, [&](Slot first) {
    const Instruction& mine = next_of(state, first);
    for_each_slot(accessing(state, cell_of(state, first, mine)) & ~bit(first), [&](Slot second) {
      const Instruction& theirs = next_of(state, second);
      if (mine.order != Order::plain && theirs.order != Order::plain) {
        note_weak_race(state, first, second);
        note_weak_race(state, second, first);
      } else if (!race && (would_write(state, first) || would_write(state, second))) {
        race = std::minmax(first, second);
      }
    });
  });
  return race;
}

bool Stepper::would_write(const ValueId* state, Slot slot) const {
  const Instruction& it = next_of(state, slot);
  if (it.opcode != Opcode::compare_exchange) return writes_cell(it.opcode);
  return state[cell_of(state, slot, it)] == value_of(state, slot, it.expected);
}

void Stepper::note_weak_race(const ValueId* state, Slot slot, Slot writer) {
  const Instruction& access = next_of(state, slot);
  const Instruction& write = next_of(state, writer);
  // Under RC11 a compare-and-exchange may succeed on an older value than the cell's.
  const bool writes = memory_ ? writes_cell(write.opcode) : would_write(state, writer);
  if (!writes || automaton_.racy.meets(CellSet::of(access))) return;
  if (!access.may_be_weak() && !(memory_ ? write.may_be_weak() : is_weak(write.order))) return;

  WeakRace race{header_of(state, slot).local_state, header_of(state, writer).local_state};
  const ValueId before = state[cell_of(state, slot, access)];
  const ValueId after = value_of(state, writer, write.operand);
  const ValueId expected = value_of(state, slot, access.expected);
  const bool only_reads =
      access.opcode == Opcode::load || (access.opcode == Opcode::compare_exchange && !memory_ &&
                                        before != expected && after != expected);
  if (only_reads && write.opcode != Opcode::update &&
      automaton_.learns_only_value(access.failure_order, releases(write.order))) {
    if (before == after && !automaton_.races_are_legal) return;
    race.before = label_of(before, slot);
    race.after = label_of(after, slot);
  }
  doubts_.races.insert(race);
}

/// Whether to run the thread's next op at once could hide a race.
bool Stepper::may_race_next(const ValueId* state, Slot slot) const {
  bool may_race = false;
  for_each_slot(accessing(state, cell_of(state, slot, next_of(state, slot))),
                [&](Slot other) { may_race |= next_of(state, other).is_below_seq_cst(); });
  return may_race;
}

}  // namespace aqs::check::states
