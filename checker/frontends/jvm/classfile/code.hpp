#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "checker/frontends/jvm/classfile/class_file.hpp"
#include "checker/frontends/jvm/classfile/opcodes.hpp"

namespace aqs::check::jvm {

/// Indexes Code::instructions.
using Pc = std::uint32_t;

/// Short and wide forms are gone. Every load of a local is `iload` (one slot) or `lload` (two),
/// and every store `istore` or `lstore`. `iconst_*`, `bipush` and `sipush` are `sipush`, `ldc_w`
/// and `ldc2_w` are `ldc`, `goto_w` is `goto_`, `jsr_w` is `jsr`, and `tableswitch` is
/// `lookupswitch`.
struct Instruction {
  Opcode opcode = Opcode::nop;
  /// A local, an index into the pool whose tag fits, a constant, the element type of `newarray`,
  /// or an index into Code::switches.
  std::int32_t operand = 0;
  std::int32_t extra = 0;     ///< What `iinc` adds; the dimensions of `multianewarray`.
  Pc target = 0;              ///< Of a jump; the default of a switch.
  std::uint16_t offset = 0;   ///< Its bytecode index.
  std::uint16_t line = 0;     ///< 0 if unknown.
  bool begins_block = false;  ///< Of the basic blocks that jumps and handlers make.
  /// It is the target of a backward jump, in a loop that only an exception can end: no jump,
  /// switch or return leads out of the strongly connected component that it is in. The code before
  /// it is left out of that component, so a loop is not endless for being inside one that is.
  bool heads_endless_loop = false;
};

/// A method's code. Whatever way it runs, its stack stays within bounds and has one depth at each
/// instruction, its locals exist, each return fits the descriptor's size, and it cannot run off its
/// end. Types are not checked.
struct Code {
  struct Handler {
    Pc start = 0, end = 0, target = 0;
    PoolIndex type = 0;
  };

  std::uint16_t max_stack = 0;
  std::uint16_t max_locals = 0;
  std::vector<Instruction> instructions;
  std::vector<std::vector<std::pair<std::int32_t, Pc>>> switches;  ///< Each is sorted.
  std::vector<Handler> handlers;
  std::vector<bool> live;  ///< By instruction and local.

  /// Whether the local's value on arrival at `pc` may still be read, by a handler too.
  [[nodiscard]] bool is_live(Pc pc, std::size_t local) const {
    return live[std::size_t{pc} * max_locals + local];
  }
};

/// `method` is one of `file`'s, and has code. Throws BadClassFile.
Code decode(const ClassFile& file, const MethodInfo& method);

}  // namespace aqs::check::jvm
