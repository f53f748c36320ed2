#include "models/specs/ghost_cell.hpp"

#include "models/layer/values.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check {
namespace {

int access(OpKind kind, Address cell, int operand, Ghost ghost = Ghost::glued) {
  return from_word<int>(perform({.kind = kind,
                                 .ghost = ghost,
                                 .cell = cell,
                                 .type = &kCellTypeOf<int, "">,
                                 .operand = to_word(operand)}));
}

}  // namespace

int ghost_load(Address cell) { return access(OpKind::load, cell, 0); }

int ghost_add(Address cell, int amount, Ghost ghost) {
  return access(OpKind::add, cell, amount, ghost);
}

int ghost_or(Address cell, int bits) { return access(OpKind::bit_or, cell, bits); }

}  // namespace aqs::check
