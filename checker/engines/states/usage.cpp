#include "checker/engines/states/usage.hpp"

namespace aqs::check::states {

Strength strength_of(const Instruction& it) {
  if (it.order <= Order::plain) return Strength::plain;
  return it.may_be_weak() ? Strength::weak : Strength::seq_cst;
}

Intents intents_of(const Instruction& it) {
  if (it.order == Order::ghost) return 0;
  const Strength strength = strength_of(it);
  switch (it.opcode) {
    case Opcode::load: return reading(strength);
    case Opcode::compare_exchange: return using_it(strength);
    case Opcode::deallocate: return writing(strength);
    default: return uses_cell(it.opcode) ? writing(strength) : 0;
  }
}

void Usage::add(const Instruction& it) {
  const Intents intents = intents_of(it);
  for (std::size_t bit = 0; bit < cells.size(); ++bit) {
    if ((intents >> bit & 1U) != 0) cells[bit].add(CellSet::of(it));
  }
  if (reads_cell(it.opcode)) read.add(CellSet::of(it));
  if (it.is_access() && it.may_be_weak()) {
    const bool reads_loosely = it.reads() && !(acquires(it.order) && acquires(it.failure_order));
    const bool writes_loosely = writes_cell(it.opcode) && !releases(it.order);
    if (reads_loosely || writes_loosely) unsynchronised.add(CellSet::of(it));
  }
  if (it.opcode == Opcode::fence && it.order > Order::relaxed) {
    fences = true;
    seq_cst_fences |= it.order == Order::seq_cst;
  }
  joins |= it.opcode == Opcode::join;
  tests_interrupts |= it.opcode == Opcode::test_interrupt;
}

Intents Usage::intents_on(CellSet cell) const {
  Intents intents = 0;
  for (std::size_t bit = 0; bit < cells.size(); ++bit) {
    if (cells[bit].meets(cell)) intents |= 1U << bit;
  }
  return intents;
}

}  // namespace aqs::check::states
