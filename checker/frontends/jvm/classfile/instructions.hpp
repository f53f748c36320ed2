#pragma once

#include "checker/frontends/jvm/classfile/code.hpp"
#include "checker/frontends/jvm/classfile/method_place.hpp"

namespace aqs::check::jvm {

/// Whether the instruction has a `target`.
constexpr bool has_target(Opcode opcode) {
  return (opcode >= Opcode::ifeq && opcode <= Opcode::jsr) || opcode == Opcode::lookupswitch ||
         opcode == Opcode::ifnull || opcode == Opcode::ifnonnull;
}

constexpr bool is_return(Opcode opcode) {
  return opcode >= Opcode::ireturn && opcode <= Opcode::return_;
}

/// Whether the next instruction may run straight after it.
constexpr bool falls_through(Opcode opcode) {
  return (opcode < Opcode::goto_ || opcode > Opcode::return_) && opcode != Opcode::athrow;
}

/// How many locals, from its operand on, it reads or writes.
constexpr int locals_used(Opcode opcode) {
  if (opcode == Opcode::lload || opcode == Opcode::lstore) return 2;
  return opcode == Opcode::iload || opcode == Opcode::istore || opcode == Opcode::iinc ||
                 opcode == Opcode::ret
             ? 1
             : 0;
}

/// Fills `code`'s instructions and switches, and checks their operands. Targets are left as
/// bytecode indexes, unchecked.
void read_instructions(const MethodPlace& place, Code& code);

}  // namespace aqs::check::jvm
