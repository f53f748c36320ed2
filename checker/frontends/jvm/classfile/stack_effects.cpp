#include "checker/frontends/jvm/classfile/stack_effects.hpp"

#include "checker/frontends/jvm/classfile/constant_pool.hpp"
#include "checker/frontends/jvm/classfile/descriptors.hpp"

namespace aqs::check::jvm {
namespace {

StackEffect fixed_stack_effect(Opcode opcode) {
  using enum Opcode;
  // clang-format off
  switch (opcode) {
    case aconst_null: case fconst_0: case fconst_1: case fconst_2: case sipush: case iload:
    case jsr: case new_:
      return {0, 1};
    case lconst_0: case lconst_1: case dconst_0: case dconst_1: case lload:
      return {0, 2};
    case istore: case pop: case ifeq: case ifne: case iflt: case ifge: case ifgt: case ifle:
    case ifnull: case ifnonnull: case lookupswitch: case ireturn: case freturn: case areturn:
    case athrow: case monitorenter: case monitorexit:
      return {1, 0};
    case ineg: case fneg: case i2f: case f2i: case i2b: case i2c: case i2s: case newarray:
    case anewarray: case arraylength: case checkcast: case instanceof:
      return {1, 1};
    case dup: case i2l: case i2d: case f2l: case f2d:
      return {1, 2};
    case lstore: case pop2: case if_icmpeq: case if_icmpne: case if_icmplt: case if_icmpge:
    case if_icmpgt: case if_icmple: case if_acmpeq: case if_acmpne: case lreturn: case dreturn:
      return {2, 0};
    case iaload: case faload: case aaload: case baload: case caload: case saload: case iadd:
    case fadd: case isub: case fsub: case imul: case fmul: case idiv: case fdiv: case irem:
    case frem: case ishl: case ishr: case iushr: case iand: case ior: case ixor: case l2i:
    case l2f: case d2i: case d2f: case fcmpl: case fcmpg:
      return {2, 1};
    case laload: case daload: case swap: case lneg: case dneg: case l2d: case d2l:
      return {2, 2};
    case iastore: case fastore: case aastore: case bastore: case castore: case sastore:
      return {3, 0};
    case lshl: case lshr: case lushr:
      return {3, 2};
    case lastore: case dastore:
      return {4, 0};
    case lcmp: case dcmpl: case dcmpg:
      return {4, 1};
    case ladd: case dadd: case lsub: case dsub: case lmul: case dmul: case ldiv: case ddiv:
    case lrem: case drem: case land: case lor: case lxor:
      return {4, 2};
    case dup_x1: return {2, 3};
    case dup_x2: return {3, 4};
    case dup2: return {2, 4};
    case dup2_x1: return {3, 5};
    case dup2_x2: return {4, 6};
    default: return {0, 0};
  }
  // clang-format on
}

}  // namespace

StackEffect stack_effect(const ClassFile& file, const Instruction& instruction) {
  const auto field = [&] { return slots_of(file.pool[instruction.operand].descriptor); };
  const auto call = [&](std::size_t receivers) {
    const CallSlots slots = call_slots(file.pool[instruction.operand].descriptor);
    return StackEffect{receivers + slots.parameters, slots.result};
  };
  switch (instruction.opcode) {
    case Opcode::ldc: return {0, loaded_slots(file, instruction.operand)};
    case Opcode::getstatic: return {0, field()};
    case Opcode::putstatic: return {field(), 0};
    case Opcode::getfield: return {1, field()};
    case Opcode::putfield: return {1 + field(), 0};
    case Opcode::invokevirtual:
    case Opcode::invokespecial:
    case Opcode::invokeinterface: return call(1);
    case Opcode::invokestatic:
    case Opcode::invokedynamic: return call(0);
    case Opcode::multianewarray: return {static_cast<std::size_t>(instruction.extra), 1};
    default: return fixed_stack_effect(instruction.opcode);
  }
}

}  // namespace aqs::check::jvm
