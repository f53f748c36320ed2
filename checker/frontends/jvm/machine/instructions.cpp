// The part of the Interpreter that runs each instruction, apart from arithmetic and calls.

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "checker/frontends/jvm/machine/interpreter.hpp"

namespace aqs::check::jvm {
namespace {

constexpr bool is_between(Opcode opcode, Opcode first, Opcode last) {
  return opcode >= first && opcode <= last;
}
constexpr int distance(Opcode from, Opcode to) {
  return static_cast<int>(to) - static_cast<int>(from);
}

/// `test` counts from `ifeq`.
bool holds(int test, int sign) {
  const std::array outcomes = {sign == 0, sign != 0, (sign < 0), sign >= 0, sign > 0, sign <= 0};
  return outcomes[static_cast<std::size_t>(test)];
}

}  // namespace

void Interpreter::execute(const Instruction& it) {
  using enum Opcode;
  const auto local = [&]() -> Datum& {
    return thread.slots[frame().base + static_cast<std::size_t>(it.operand)];
  };
  switch (it.opcode) {
    case nop: return;
    case aconst_null: return push({});
    case sipush: return push(Datum::of(it.operand));
    case lconst_0:
    case lconst_1: return push(Datum::of(distance(lconst_0, it.opcode)), 2);
    case fconst_0:
    case fconst_1:
    case fconst_2:
      return push(Datum::of(
          std::bit_cast<std::int32_t>(static_cast<float>(distance(fconst_0, it.opcode)))));
    case dconst_0:
    case dconst_1:
      return push(Datum::of(std::bit_cast<std::int64_t>(
                      static_cast<double>(distance(dconst_0, it.opcode)))),
                  2);
    case ldc: {
      Unit& unit = *frame().method->unit;
      const Constant::Tag tag = unit.file.pool[static_cast<PoolIndex>(it.operand)].tag;
      return push(constant(unit, static_cast<PoolIndex>(it.operand)),
                  tag == Constant::Tag::int64 || tag == Constant::Tag::float64 ? 2 : 1);
    }
    case iload: return push(local());
    case lload: return push(local(), 2);
    case istore:
      local() = take();
      if (in_prelude()) name_after_local(it);
      return;
    case lstore: local() = take(2); return;
    case iinc:
      local() = local().is_number() ? Datum::of(static_cast<std::int32_t>(local().bits + it.extra))
                                    : compute_symbolically(iadd, local(), Datum::of(it.extra));
      return;
    case goto_: return jump(it.target);
    case jsr: push(Datum::of(next_)); return jump(it.target);
    case ret: {
      // Nothing has checked that the local holds what a `jsr` left.
      const std::vector<Instruction>& all = frame().method->code().instructions;
      const auto target = static_cast<std::size_t>(local().bits);
      if (target - 1 >= all.size() - 1 || all[target - 1].opcode != jsr)
        throw Unfollowable("the code returns from a subroutine that it never called");
      return jump(static_cast<Pc>(target));
    }
    case lookupswitch: return switch_on(it);
    case ireturn:
    case freturn:
    case areturn: return leave(1);
    case lreturn:
    case dreturn: return leave(2);
    case return_: return leave(0);
    case arraylength: return push(Datum::of(static_cast<std::int64_t>(length_of(take()))));
    case athrow:
      if (peek(0).is_zero()) raise("nullPointer");
      thread.roots[ThreadState::in_flight] = take();
      next_ = frame().pc;
      return;
    case checkcast:
    case instanceof: return test_type(it);
    case monitorenter: return enter_monitor(take());
    case monitorexit: return exit_monitor(take());
    case ifnull:
    case ifnonnull: return branch(it);
    case new_:
    case newarray:
    case anewarray:
    case multianewarray: return create(it);
    default: break;
  }
  if (is_between(it.opcode, getstatic, putfield)) return use_field(it);
  if (is_between(it.opcode, invokevirtual, invokedynamic)) return invoke(it);
  if (is_between(it.opcode, ifeq, if_acmpne)) return branch(it);
  if (is_between(it.opcode, iadd, dcmpg)) return compute(it.opcode);
  if (is_between(it.opcode, Opcode::pop, swap)) return shuffle(it.opcode);
  use_array(it.opcode);
}

void Interpreter::jump(Pc target) {
  const Method& method = *frame().method;
  if (target <= frame().pc) {
    // A program may serve for ever, where a method that an audit calls may not.
    const bool is_meant =
        method.author == Author::jdk
            ? vm.excuses_jdk && method.name == "cleanQueue"
            : vm.runs_program() && method.code().instructions[target].heads_endless_loop;
    // What a daemon does is no reason for the program to go on.
    const bool is_daemon = !thread.roots[ThreadState::daemon].is_zero();
    if (is_meant && (solo == nullptr || in_prelude()))
      go_round(is_daemon ? Lap::chance : Lap::progress);
  }
  next_ = target;
}

void Interpreter::shuffle(Opcode opcode) {
  if (opcode == Opcode::swap) return std::swap(peek(0), peek(1));
  if (opcode <= Opcode::pop2) {
    take(opcode == Opcode::pop ? 1 : 2);
    return;
  }
  const int form = distance(Opcode::dup, opcode);
  const int copied = 1 + form / 3;
  const auto end = thread.slots.begin() + static_cast<std::ptrdiff_t>(top_);
  std::copy(end - copied, end, end);
  std::rotate(end - copied - form % 3, end, end + copied);
  top_ += static_cast<std::size_t>(copied);
}

void Interpreter::branch(const Instruction& it) {
  using enum Opcode;
  bool is_taken = false;
  if (it.opcode >= ifnull) {
    is_taken = take().is_zero() == (it.opcode == ifnull);
  } else if (it.opcode >= if_acmpeq) {
    const Datum right = take();
    is_taken = is_same(take(), right) == (it.opcode == if_acmpeq);
  } else {
    const Datum right = it.opcode >= if_icmpeq ? take() : Datum();
    const int test = distance(ifeq, it.opcode) % 6;
    const std::optional<int> sign = compare(take(), right, test < 2);
    if (!sign)
      vm.assumptions.insert("a test of a random number, or of the time of day, may go either way");
    is_taken = sign ? holds(test, *sign) : choose();
  }
  if (is_taken) jump(it.target);
}

void Interpreter::switch_on(const Instruction& it) {
  const auto& cases = frame().method->code().switches[static_cast<std::size_t>(it.operand)];
  const Datum key = take();
  for (const auto& [match, target] : cases) {
    if (key == kUnknown ? choose() : number(key, "the value of a switch") == match)
      return jump(target);
  }
  jump(it.target);
}

Datum Interpreter::constant(Unit& unit, PoolIndex index) {
  std::optional<Datum>& known = unit.links[index].constant;
  if (known) return *known;
  const Constant& entry = unit.file.pool[index];
  switch (entry.tag) {
    case Constant::Tag::int32:
    case Constant::Tag::float32: known = Datum::of(static_cast<std::int32_t>(entry.bits)); break;
    case Constant::Tag::int64:
    case Constant::Tag::float64: known = Datum::of(static_cast<std::int64_t>(entry.bits)); break;
    case Constant::Tag::string: known = Datum::of(vm.heap.intern(entry.text)); break;
    case Constant::Tag::type:
      known = Datum::of(vm.heap.mirror_of(vm.classes.load(entry.owner)));
      break;
    default: throw Unfollowable("the checker cannot follow a method handle or a dynamic constant");
  }
  return *known;
}

Class& Interpreter::type_at(PoolIndex index) {
  Unit& unit = *frame().method->unit;
  Class*& type = unit.links[index].type;
  if (type == nullptr) type = &vm.classes.load(unit.file.pool[index].owner);
  return *type;
}

void Interpreter::use_field(const Instruction& it) {
  const auto index = static_cast<PoolIndex>(it.operand);
  Unit& unit = *frame().method->unit;
  const Constant& entry = unit.file.pool[index];
  const std::size_t width = slots_of(entry.descriptor);
  const bool is_static = it.opcode <= Opcode::putstatic;
  Field*& field = unit.links[index].field;
  if (field == nullptr) {
    const bool is_stream =
        entry.owner == "java/lang/System" && (entry.name == "out" || entry.name == "err");
    if (it.opcode == Opcode::getstatic && (is_stream || is_inert_class(entry.owner))) {
      return push(entry.descriptor.size() > 1
                      ? Datum::of(vm.heap.inert(is_stream ? entry.name : "logger"))
                      : Datum(),
                  width);
    }
    if (entry.owner == "java/lang/System" && entry.name != "security")
      throw Unfollowable("the checker cannot follow System." + entry.name);
    field = type_at(index).find_field(entry.name);
  }
  if (field == nullptr || field->access.has(Access::kStatic) != is_static ||
      field->descriptor != entry.descriptor) {
    throw Unfollowable(fmt::format("there is no field {}.{} that the checker can follow",
                                   java_name_of(entry.owner), entry.name));
  }
  if (field->is_hidden) throw Unfollowable("--queue core cannot list the threads in a queue");
  if (is_static && !initialise(*field->owner)) return;
  const bool is_store = it.opcode == Opcode::putstatic || it.opcode == Opcode::putfield;
  const Use use{.kind = is_store ? OpKind::store : OpKind::load,
                .operand = is_store ? take(width) : Datum(),
                .is_plain = field->is_watched && !field->access.has(Access::kVolatile)};
  const Datum value = access(is_static ? statics_of(*field) : take(), *field, use).value;
  if (!is_store) push(value, width);
}

void Interpreter::use_array(Opcode opcode) {
  const bool is_store = opcode >= Opcode::iastore;
  const char kind = "IJFDLBCS"[distance(is_store ? Opcode::iastore : Opcode::iaload, opcode)];
  const std::size_t width = kind == 'J' || kind == 'D' ? 2 : 1;
  const Datum value = is_store ? take(width) : Datum();
  const std::int64_t index = number(take(), "an array's index");
  const Datum array = take();
  const Field& element = element_of(array, index);
  if ((element.kind() == 'L') != (kind == 'L'))
    throw Unfollowable("the code mistakes an array's type");
  if (is_store && kind == 'L' && !value.is_zero() && !is_inert(value) &&
      !is_instance(value, *element.owner->component)) {
    raise("arrayStore");
  }
  const Found found = access(array, element,
                             {.kind = is_store ? OpKind::store : OpKind::load,
                              .operand = value,
                              .is_plain = runs_watched_code(),
                              .is_hidden = frame().method->owner->name == kThreadClass});
  if (!is_store) push(found.value, width);
}

void Interpreter::create(const Instruction& it) {
  const auto index = static_cast<PoolIndex>(it.operand);
  if (it.opcode == Opcode::new_) {
    Unit& unit = *frame().method->unit;
    if (unit.links[index].type == nullptr && is_inert_class(unit.file.pool[index].owner))
      return push(Datum::of(vm.heap.inert()));
    Class& type = type_at(index);
    if (!type.is_users || initialise(type)) push(make(type));
    return;
  }
  constexpr int kFirstElementType = 4;
  Class& type = it.opcode == Opcode::multianewarray ? type_at(index)
                : it.opcode == Opcode::anewarray
                    ? vm.classes.array_of(type_at(index))
                    : vm.classes.load({'[', "ZCFDBSIJ"[it.operand - kFirstElementType]});
  const auto dimensions =
      static_cast<std::size_t>(it.opcode == Opcode::multianewarray ? it.extra : 1);
  top_ -= dimensions;
  const std::span lengths = std::span(thread.slots).subspan(top_, dimensions);
  for (const Datum length : lengths) {
    if (number(length, "an array's length") < 0) raise("negativeSize", {length});
  }
  push(make_arrays(type, lengths));
}

Datum Interpreter::make_arrays(Class& type, std::span<const Datum> lengths) {
  const Datum array = make_array(type, lengths[0].bits);
  for (std::int64_t index = 0; lengths.size() > 1 && index < lengths[0].bits; ++index) {
    const Datum row = make_arrays(*type.component, lengths.subspan(1));
    object_at(array).fields[kFirstSlot + static_cast<std::size_t>(index)] = row;
  }
  return array;
}

void Interpreter::test_type(const Instruction& it) {
  const Datum reference = peek(0);
  const bool is_cast = it.opcode == Opcode::checkcast;
  if (is_cast && (reference.is_zero() || is_inert(reference))) return;
  const bool fits =
      !reference.is_zero() && is_instance(reference, type_at(static_cast<PoolIndex>(it.operand)));
  if (!is_cast) {
    peek(0) = Datum::of(fits ? 1 : 0);
  } else if (!fits) {
    raise("badCast");
  }
}

}  // namespace aqs::check::jvm
