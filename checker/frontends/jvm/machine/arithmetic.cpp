// The part of the Interpreter that computes, converts and compares numbers.

#include <bit>
#include <cmath>
#include <limits>
#include <type_traits>

#include "checker/frontends/jvm/machine/interpreter.hpp"

namespace aqs::check::jvm {
namespace {

/// In the order of their opcodes.
enum class Type : std::uint8_t { int32, int64, float32, float64 };
enum class Operator : std::uint8_t {
  add,
  subtract,
  multiply,
  divide,
  remainder,
  negate,
  shift_left,
  shift_right,
  shift_unsigned,
  bit_and,
  bit_or,
  bit_xor
};

constexpr std::size_t width_of(Type type) {
  return type == Type::int64 || type == Type::float64 ? 2 : 1;
}

template <class Number>
Number as(Datum datum) {
  if constexpr (std::is_same_v<Number, float>)
    return std::bit_cast<float>(static_cast<std::int32_t>(datum.bits));
  else if constexpr (std::is_same_v<Number, double>)
    return std::bit_cast<double>(datum.bits);
  else
    return static_cast<Number>(datum.bits);
}

Datum datum_from(std::int64_t number) { return Datum::of(number); }
Datum datum_from(std::int32_t number) { return Datum::of(number); }
Datum datum_from(float number) { return Datum::of(std::bit_cast<std::int32_t>(number)); }
Datum datum_from(double number) { return Datum::of(std::bit_cast<std::int64_t>(number)); }

template <class Visit>
Datum with_type(Type type, Visit visit) {
  switch (type) {
    case Type::int32: return visit(std::int32_t{});
    case Type::int64: return visit(std::int64_t{});
    case Type::float32: return visit(float{});
    default: return visit(double{});
  }
}

template <std::floating_point Number>
Number apply(Operator operation, Number left, Number right) {
  switch (operation) {
    case Operator::add: return left + right;
    case Operator::subtract: return left - right;
    case Operator::multiply: return left * right;
    case Operator::divide: return left / right;
    case Operator::remainder: return std::fmod(left, right);
    default: return -left;
  }
}

/// A divisor is not zero.
template <std::integral Number>
Number apply(Operator operation, Number left, Number right) {
  using Bits = std::make_unsigned_t<Number>;
  const auto first = static_cast<Bits>(left);
  const auto second = static_cast<Bits>(right);
  const Bits shift = second % std::numeric_limits<Bits>::digits;
  switch (operation) {
    case Operator::add: return static_cast<Number>(first + second);
    case Operator::subtract: return static_cast<Number>(first - second);
    case Operator::multiply: return static_cast<Number>(first * second);
    case Operator::divide: return right == -1 ? static_cast<Number>(0 - first) : left / right;
    case Operator::remainder: return right == -1 ? 0 : left % right;
    case Operator::negate: return static_cast<Number>(0 - first);
    case Operator::shift_left: return static_cast<Number>(first << shift);
    case Operator::shift_right: return left >> shift;
    case Operator::shift_unsigned: return static_cast<Number>(first >> shift);
    case Operator::bit_and: return left & right;
    case Operator::bit_or: return left | right;
    default: return left ^ right;
  }
}

template <class To, class From>
To convert(From number) {
  if constexpr (std::floating_point<From> && std::integral<To>) {
    using Limits = std::numeric_limits<To>;
    if (std::isnan(number)) return 0;
    if (number >= static_cast<From>(Limits::max())) return Limits::max();
    if (number <= static_cast<From>(Limits::min())) return Limits::min();
  }
  return static_cast<To>(number);
}

template <class Number>
int sign_between(Number left, Number right) {
  return left < right ? -1 : left > right ? 1 : 0;
}

}  // namespace

void Interpreter::compute(Opcode opcode) {
  using enum Opcode;
  const auto from = [&](Opcode first) {
    return static_cast<int>(opcode) - static_cast<int>(first);
  };
  if (opcode == lcmp) {
    const Opcode test = frame().method->code().instructions[next_].opcode;
    const Datum right = take(2);
    const std::optional<int> sign = compare(take(2), right, test == ifeq || test == ifne);
    return push(sign ? Datum::of(*sign) : kUnknown);
  }
  if (opcode > lcmp) {
    const Type type = opcode < dcmpl ? Type::float32 : Type::float64;
    const Datum right = take(width_of(type));
    const Datum left = take(width_of(type));
    if (!left.is_number() || !right.is_number()) return push(kUnknown);
    return push(with_type(type, [&]<class Number>(Number) {
      const bool is_unordered = std::isunordered(as<Number>(left), as<Number>(right));
      return Datum::of(is_unordered ? (from(fcmpl) % 2 == 0 ? -1 : 1)
                                    : sign_between(as<Number>(left), as<Number>(right)));
    }));
  }
  if (opcode >= i2b) {
    const Datum value = take();
    if (!value.is_number()) return push(compute_symbolically(opcode, value, {}));
    return push(Datum::of(opcode == i2b   ? as<std::int8_t>(value)
                          : opcode == i2c ? as<std::uint16_t>(value)
                                          : as<std::int16_t>(value)));
  }
  if (opcode >= i2l) {
    const int source = from(i2l) / 3;
    const auto target = static_cast<Type>(from(i2l) % 3 + (from(i2l) % 3 >= source ? 1 : 0));
    const Datum value = take(width_of(static_cast<Type>(source)));
    if (!value.is_number()) return push(compute_symbolically(opcode, value, {}), width_of(target));
    return push(with_type(static_cast<Type>(source),
                          [&]<class From>(From) {
                            return with_type(target, [&]<class To>(To) {
                              return datum_from(convert<To>(as<From>(value)));
                            });
                          }),
                width_of(target));
  }
  const bool is_bitwise = opcode >= ishl;
  const auto type = static_cast<Type>(is_bitwise ? from(ishl) % 2 : from(iadd) % 4);
  const auto operation = static_cast<Operator>(
      is_bitwise ? static_cast<int>(Operator::shift_left) + from(ishl) / 2 : from(iadd) / 4);
  const Datum right = operation == Operator::negate
                          ? Datum()
                          : take(is_bitwise && opcode < iand ? 1 : width_of(type));
  const Datum left = take(width_of(type));
  const bool divides = operation == Operator::divide || operation == Operator::remainder;
  if (divides && type <= Type::int64 && right.is_zero()) raise("divisionByZero");
  if (!left.is_number() || !right.is_number())
    return push(compute_symbolically(opcode, left, right), width_of(type));
  push(with_type(type,
                 [&]<class Number>(Number) {
                   return datum_from(apply(operation, as<Number>(left), as<Number>(right)));
                 }),
       width_of(type));
}

Datum Interpreter::compute_symbolically(Opcode opcode, Datum left, Datum right) {
  if (left.is_id() && (opcode == Opcode::l2i || opcode == Opcode::i2l)) return left;
  for (const Datum operand : {left, right}) {
    if (operand.is_id() || operand.is_reference()) number(operand, "an operand of arithmetic");
  }
  if (opcode == Opcode::ladd && right.is_instant()) std::swap(left, right);
  const bool moves = left.is_instant() && right.is_number();
  if (opcode == Opcode::ladd && moves)
    return {left.tag, apply(Operator::add, left.bits, right.bits)};
  if (opcode == Opcode::lsub && left.is_instant() && (moves || left.tag == right.tag)) {
    return {moves ? left.tag : Datum::Tag::number,
            apply(Operator::subtract, left.bits, right.bits)};
  }
  return kUnknown;
}

std::optional<int> Interpreter::compare(Datum left, Datum right, bool only_equality) {
  if (left.is_id() || right.is_id()) {
    const auto thread_of_id = [](Datum id) {
      return Datum{id.tag == Datum::Tag::own_id ? Datum::Tag::self : Datum::Tag::object, id.bits};
    };
    if (only_equality && left.is_id() && right.is_id())
      return is_same(thread_of_id(left), thread_of_id(right)) ? 0 : 1;
    // An id is positive, and unlike that of any thread that has an ordinary number.
    const Datum other = left.is_id() ? right : left;
    if (other.is_number() && (other.bits <= 0 || only_equality)) return left.is_id() ? 1 : -1;
    number(left.is_id() ? left : right, "what the code puts in order");
  }
  if (left == kUnknown || right == kUnknown) return std::nullopt;
  if (left.tag == right.tag) return sign_between(left.bits, right.bits);
  // A clock reads more than any ordinary number, and less than one that stands for "never".
  const Datum plain = left.is_number() ? left : right;
  if (!plain.is_number()) return std::nullopt;
  return (plain.bits >= -kLongAgo) == left.is_number() ? 1 : -1;
}

}  // namespace aqs::check::jvm
