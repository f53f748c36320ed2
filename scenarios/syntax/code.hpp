#pragma once

// A thread's statements, compiled for a stack machine.

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/objects/method.hpp"

namespace aqs::check {

/// Locals, loop counters and operands together: all that a thread remembers besides its place.
inline constexpr std::size_t kMaxSlots = 256;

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
  // Control. A jump goes to instruction `operand`.
  jump,
  jump_if_false,
  jump_if_true,
  count_down,  ///< Takes 1 from the top value, or jumps if nothing is left.
  loop,        ///< Ends an iteration of a `while`, whose record of progress is the top value.
  leave_loop,  ///< Pops that record, and adds it to the enclosing loop's.
  // On object `operand`.
  call,         ///< Replaces the arguments by the result, if there is one.
  call_custom,  ///< The same for a method of a user's class, which always leaves a result.
  destroy,
  // On thread `operand`.
  interrupt,
  join,
  unpark,
  // On the running thread.
  park,
  timed_park,
  take_interrupt,
  fence,
  race,
  check,  ///< Pops a value, and fails the assertion if it is 0.
};

constexpr bool is_binary(Opcode opcode) {
  return opcode >= Opcode::add && opcode <= Opcode::greater_equal;
}

/// The innermost `try` around an instruction.
struct Handler {
  std::uint32_t target = 0;  ///< The first instruction of its `catch`; 0 if there is none.
  std::uint32_t depth = 0;   ///< The slots in use there.
};

struct Instruction {
  Opcode opcode = Opcode::push;
  Value operand = 0;
  const MethodInfo* method = nullptr;  ///< For `call`.
  std::string method_name{};           ///< For `call_custom`, with its number of arguments.
  std::size_t argument_count = 0;
  bool is_statement = false;  ///< Whether its result is dropped.
  bool is_implicit = false;   ///< A `call` that is written as `x` or `x = 1`.
  std::memory_order order = std::memory_order_seq_cst;  ///< For `call` and `fence`.
  Handler handler;
  /// The slot in which the innermost `while` records whether its iteration has made progress.
  std::optional<std::uint32_t> iteration;
  Span span;
};

struct Code {
  std::vector<Instruction> instructions;
  std::size_t slots = 0;  ///< The most that are in use at once.
};

}  // namespace aqs::check
