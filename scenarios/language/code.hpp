#pragma once

// A thread's statements, compiled for a stack machine.

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "scenarios/language/methods.hpp"

namespace aqs::check {

/// Locals, loop counters and operands together: all that a thread remembers besides its place.
inline constexpr std::size_t kMaxSlots = 128;

/// Where something stands in a scenario's text.
struct Span {
  std::size_t offset = 0;
  std::size_t size = 0;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

enum class Opcode : std::uint8_t {
  push,  ///< Pushes `operand`.
  drop,  ///< Pops `operand` slots.
  load_local,
  store_local,
  // On the one or two topmost values.
  negate,
  logical_not,
  add,
  subtract,
  equal,
  not_equal,
  less,
  less_equal,
  greater,
  greater_equal,
  // To instruction `operand`.
  jump,
  jump_if_false,
  jump_if_true,
  count_down,  ///< Takes 1 from the top value, or jumps if nothing is left.
  loop,        ///< Ends a round of a `while`, whose record of progress is the top value.
  // On object `operand`.
  call,
  destroy,
  // On thread `operand`.
  interrupt,
  join,
  unpark,
  // On the running thread.
  park,
  timed_park,
  take_interrupt,
  race,
  check,  ///< Pops a value, and fails the assertion if it is 0.
};

/// The innermost `try` around an instruction.
struct Handler {
  std::uint32_t target = 0;  ///< The first instruction of its `catch`; 0 if there is none.
  std::uint32_t depth = 0;   ///< The slots in use there.
};

struct Instruction {
  Opcode opcode = Opcode::push;
  int operand = 0;
  const MethodInfo* method = nullptr;  ///< For `call`.
  Handler handler;
  /// The slots in which the enclosing `while` loops record whether their round made progress.
  std::vector<std::uint8_t> rounds;
  Span span;
  std::string text;  ///< As the user wrote it.
};

struct Code {
  std::vector<Instruction> instructions;
  std::size_t slots = 0;  ///< The most that are in use at once.
};

}  // namespace aqs::check
