// An engine takes a thread's stack for its state. So the frame is small, a slot is zeroed when it
// is popped, and whatever needs room of its own is in a function that has returned by the next op.

#include <algorithm>
#include <array>
#include <exception>
#include <span>
#include <string>
#include <utility>

#include "models/runtime/runtime.hpp"
#include "models/specs/ghost_cell.hpp"
#include "scenarios/interpreter/calls.hpp"
#include "scenarios/interpreter/routine.hpp"
#include "scenarios/syntax/scenario.hpp"

namespace aqs::check {
namespace {

/// What an iteration of a `while` has seen. It made progress if it saw success alone.
constexpr int kSuccess = 1;
constexpr int kFailure = 2;

bool fits_int(Value value) { return value == static_cast<int>(value); }

/// Arithmetic wraps round, at 32 bits unless an operand has more.
Value evaluate(Opcode opcode, Value left, Value right) {
  const auto wrapped = [&](Word result) {
    return fits_int(left) && fits_int(right) ? static_cast<int>(result)
                                             : static_cast<Value>(result);
  };
  switch (opcode) {
    case Opcode::add: return wrapped(static_cast<Word>(left) + static_cast<Word>(right));
    case Opcode::subtract: return wrapped(static_cast<Word>(left) - static_cast<Word>(right));
    case Opcode::equal: return static_cast<int>(left == right);
    case Opcode::not_equal: return static_cast<int>(left != right);
    case Opcode::less: return static_cast<int>(left < right);
    case Opcode::less_equal: return static_cast<int>(left <= right);
    case Opcode::greater: return static_cast<int>(left > right);
    default: return static_cast<int>(left >= right);
  }
}

[[gnu::noinline]] int thread_op(OpKind kind, Word operand, const BoundInstruction& instruction) {
  return static_cast<int>(perform({.kind = kind,
                                   .order = instruction.order,
                                   .operand = operand,
                                   .site = instruction.contract.call.site}));
}

[[noreturn, gnu::noinline]] void fail_at(const BoundInstruction& instruction, Failure failure,
                                         std::string_view what) {
  const CallSite& call = instruction.contract.call;
  fail(failure, std::string(call.text).append(what), call.site, {.quotes_statement = true});
}

Note::Event event_of(const BoundInstruction& instruction) {
  switch (instruction.opcode) {
    case Opcode::call:
      if (instruction.is_implicit) return Note::Event::statement;
      return instruction.method->kind == CallKind::release ? Note::Event::release
                                                           : Note::Event::call;
    case Opcode::call_custom:
      return instruction.user_method->kind == CallKind::release ? Note::Event::release
                                                                : Note::Event::call;
    case Opcode::park:
    case Opcode::timed_park:
    case Opcode::take_interrupt: return Note::Event::call;
    default: return Note::Event::statement;
  }
}

class Interpreter {
 public:
  Interpreter(const Routine& routine, Value* slots, Holds* holds)
      : routine_(routine), slots_(slots), holds_(holds) {}

  void run() {
    while (next_ < routine_.instructions.size()) execute(routine_.instructions[next_++]);
    // This waits until now, so that an assertion about the same answer is reported first.
    if (doubted_ == nullptr) return;
    breach(doubted_->contract.call,
           "acted as if a thread were waiting, but all the others had ended");
  }

 private:
  void push(Value value) { slots_[depth_++] = value; }
  Value pop() { return std::exchange(slots_[--depth_], 0); }
  int pop_int(const BoundInstruction& call) {
    if (!fits_int(top())) fail_at(call, Failure::exception, " is given more than 32 bits");
    return static_cast<int>(pop());
  }
  void pop_to(std::uint32_t depth) {
    while (depth_ > depth) pop();
  }
  Value& top() { return slots_[depth_ - 1]; }

  void jump_if(bool condition, const BoundInstruction& instruction) {
    if (condition) next_ = static_cast<std::uint32_t>(instruction.operand);
  }

  void record(const BoundInstruction& instruction, Value seen) {
    // After a failure, a success no longer matters.
    if (instruction.iteration)
      slots_[*instruction.iteration] = std::max(slots_[*instruction.iteration], seen);
  }

  [[gnu::noinline]] void execute(const BoundInstruction& instruction) {
    const Value operand = instruction.operand;
    switch (instruction.opcode) {
      case Opcode::push: return push(operand);
      case Opcode::drop: return pop_to(depth_ - static_cast<std::uint32_t>(operand));
      case Opcode::load_local: return push(slots_[operand]);
      case Opcode::store_local: slots_[operand] = pop(); return;
      case Opcode::negate: return push(evaluate(Opcode::subtract, 0, pop()));
      case Opcode::logical_not: return push(static_cast<int>(pop() == 0));
      case Opcode::jump: return jump_if(true, instruction);
      case Opcode::jump_if_false: return jump_if(pop() == 0, instruction);
      case Opcode::jump_if_true: return jump_if(pop() != 0, instruction);
      case Opcode::count_down: return jump_if(top()-- == 0, instruction);
      case Opcode::loop: return end_iteration(instruction);
      case Opcode::leave_loop: return record(instruction, pop());
      case Opcode::call: return call(instruction);
      case Opcode::call_custom: return call_custom(instruction);
      case Opcode::destroy: return destroy(instruction);
      case Opcode::interrupt: return on_thread(OpKind::interrupt, instruction);
      case Opcode::join: return on_thread(OpKind::join, instruction);
      case Opcode::unpark: return on_thread(OpKind::unpark, instruction);
      case Opcode::park:
      case Opcode::timed_park:
      case Opcode::take_interrupt: return on_self(instruction);
      case Opcode::fence: thread_op(OpKind::fence, 0, instruction); return;
      case Opcode::race: thread_op(OpKind::end_staging, 0, instruction); return;
      case Opcode::check:
        if (pop() == 0) fail_at(instruction, Failure::assertion, " failed");
        return;
      default: {
        const Value right = pop();
        return push(evaluate(instruction.opcode, pop(), right));
      }
    }
  }

  void end_iteration(const BoundInstruction& instruction) {
    jump_if(true, instruction);
    thread_op(OpKind::loop, std::exchange(top(), 0) == kSuccess ? 1 : 0, instruction);
  }

  void on_thread(OpKind kind, const BoundInstruction& instruction) {
    note_call(instruction);
    thread_op(kind, thread_word(static_cast<ThreadIndex>(instruction.operand)), instruction);
    note_result(Returns::nothing, 0);
  }

  void on_self(const BoundInstruction& instruction) {
    note_call(instruction);
    if (instruction.opcode == Opcode::park) {
      thread_op(OpKind::park, 0, instruction);
      push(0);
    } else if (instruction.opcode == Opcode::timed_park) {
      push(static_cast<int>(thread_op(OpKind::timed_park, 0, instruction) == 0));
    } else {
      push(thread_op(OpKind::take_interrupt, 0, instruction));
    }
    note_result(instruction.opcode == Opcode::park ? Returns::nothing : Returns::truth, top());
  }

  void destroy(const BoundInstruction& instruction) {
    note_call(instruction);
    if (ghost_or(instruction.destroyed_flag, 1) != 0) {
      fail_at(instruction, Failure::memory, " destroys an object that is already destroyed");
    }
    instruction.object->destroy();
    note_result(Returns::nothing, 0);
  }

  [[gnu::noinline]] void call(const BoundInstruction& instruction) {
    const MethodInfo& method = *instruction.method;
    Invocation invocation{*instruction.object, *routine_.objects, instruction.contract.call};
    invocation.order = instruction.order;
    if (argument_count(method.takes) > 1) invocation.second = pop_int(instruction);
    if (argument_count(method.takes) > 0) invocation.first = pop_int(instruction);
    Holds none;
    note_call(instruction);
    try {
      finish_call(instruction, make_call(instruction, invocation,
                                         instruction.holds ? holds_[*instruction.holds] : none));
    } catch (const std::exception& error) {
      unwind(instruction, error.what());
    } catch (...) {
      unwind(instruction, "an exception that is no std::exception");
    }
  }

  [[gnu::noinline]] void call_custom(const BoundInstruction& instruction) {
    const UserMethod& method = *instruction.user_method;
    const CustomClass& type = *instruction.object->custom_class();
    const CodeSite& site = instruction.contract.call.site;
    std::array<Value, kMaxMethodArguments> arguments = {1};
    for (std::size_t left = instruction.argument_count; left > 0; --left)
      arguments[left - 1] = pop();
    note_call(instruction);
    if (instruction.data != nullptr) begin_call(instruction.call_id, *instruction.data, site);
    try {
      push(type.call(instruction.object->bytes().data(), &method - type.methods().data(),
                     std::span(arguments).first(method.parameters.size())));
    } catch (const Thrown& error) {
      if (instruction.data != nullptr)
        end_call({0, error.type}, *instruction.data, site, error.what());
      return unwind(instruction, error.what());
    }
    if (instruction.data != nullptr)
      end_call({instruction.is_result_ignored ? 0 : top()}, *instruction.data, site);
    note_result(method.returns, top(), method.may_return_null);
    if (method.kind != CallKind::query) {
      record(instruction, is_failure(method.kind, method.returns, top()) ? kFailure : kSuccess);
    }
  }

  void finish_call(const BoundInstruction& instruction, CallResult result) {
    const MethodInfo& method = *instruction.method;
    note_result(method.returns, result.value);
    if (method.returns != Returns::nothing) push(result.value);
    if (method.kind != CallKind::query) {
      record(instruction, result.end == CallResult::End::completed ? kSuccess : kFailure);
    }
    const bool saw_waiter = result.end == CallResult::End::deferred ||
                            (method.specification != nullptr &&
                             method.specification->counts_waiters && result.value != 0);
    if (routine_.alone && saw_waiter && doubted_ == nullptr) doubted_ = &instruction;
  }

  [[gnu::noinline]] void unwind(const BoundInstruction& instruction, std::string_view what) {
    note({.event = Note::Event::threw, .text = what});
    if (instruction.handler.target == 0) {
      fail_at(instruction, Failure::exception, " threw \"" + std::string(what) + "\"");
    }
    pop_to(instruction.handler.depth);
    next_ = instruction.handler.target;
  }

  [[gnu::noinline]] void note_call(const BoundInstruction& instruction) const {
    const CallSite& call = instruction.contract.call;
    if (routine_.silent) return;
    note({.event = event_of(instruction), .text = call.text, .site = call.site});
  }

  [[gnu::noinline]] void note_result(Returns returns, Value value, bool may_be_null = false) const {
    if (routine_.silent) return;
    const std::string text = returns == Returns::nothing           ? ""
                             : may_be_null && value == kNullResult ? "null"
                             : returns == Returns::number          ? std::to_string(value)
                             : value != 0                          ? "true"
                                                                   : "false";
    note({.event = Note::Event::returned, .text = text});
  }

  const Routine& routine_;
  Value* slots_;
  Holds* holds_;
  const BoundInstruction* doubted_ = nullptr;
  std::uint32_t next_ = 0;
  std::uint32_t depth_ = 0;
};

template <std::size_t kSlots, std::size_t kLocks>
[[gnu::noinline]] void run_in_frame(const Routine& routine) {
  std::array<Value, kSlots> slots{};
  std::array<Holds, kLocks> holds{};
  Interpreter(routine, slots.data(), holds.data()).run();
}

}  // namespace

void interpret(const Routine& routine) {
  constexpr std::size_t kFewSlots = 12;
  constexpr std::size_t kFewLocks = 4;
  if (routine.slots <= kFewSlots && routine.locks <= kFewLocks) {
    run_in_frame<kFewSlots, kFewLocks>(routine);
  } else {
    run_in_frame<kMaxSlots, kMaxObjects>(routine);
  }
}

}  // namespace aqs::check
