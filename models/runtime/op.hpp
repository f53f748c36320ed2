#pragma once

// The vocabulary between a program under test and whatever runs it. A thread is a deterministic
// function from the results of its ops to its next op.

#include <atomic>
#include <cstdint>
#include <string>
#include <string_view>

#include "models/runtime/descriptors.hpp"

namespace aqs::check {

/// A position in Program::threads().
using ThreadIndex = std::uint8_t;

inline constexpr ThreadIndex kMaxThreads = 16;

/// Threads' words have a pattern that no ordinary integer has, so that cells need no static type.
inline constexpr Word kThreadWordBase = 0xA5C3'9E37'7B00'0000;
constexpr Word thread_word(ThreadIndex thread) { return kThreadWordBase + thread; }
constexpr bool is_thread_word(Word word) { return word - kThreadWordBase < kMaxThreads; }
constexpr ThreadIndex thread_of(Word word) {
  return static_cast<ThreadIndex>(word - kThreadWordBase);
}

/// An engine may hand out words of its own for threads, with the same upper half.
constexpr bool may_stand_for_thread(Word word) { return word >> 32U == kThreadWordBase >> 32U; }

/// A place in source code. The strings outlive the search.
struct CodeSite {
  const char* file = "";
  const char* function = "";
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

enum class OpKind : std::uint8_t {
  // On an atomic cell. All but `store` return the value found.
  load,
  store,             ///< Returns 0, or the value that it follows if `Op::returns_replaced`.
  compare_exchange,  ///< Strong. It swapped if and only if it returns `expected`.
  exchange,
  add,
  bit_and,
  bit_or,
  bit_xor,
  // On a plain cell, checked for races.
  read,
  write,
  // A cell's lifetime, for objects made or destroyed while threads run.
  construct,  ///< Gives the cell `operand`, with no history.
  destruct,   ///< Any later access but `construct` is a memory violation.
  // Nodes.
  allocate,    ///< Returns the address of a new `Op::object`.
  deallocate,  ///< Any later access to the node `operand` is a memory violation.
  // Threads. `operand` is the target's word, where there is a target.
  park,        ///< Waits for the permit, which it takes, or an interrupt, which stays set.
  timed_park,  ///< The same, but may time out at any moment, leaving the permit. Returns 1 then.
  unpark,      ///< Happens before the park that takes the permit.
  interrupt,   ///< Sets the target's flag. Happens before whatever sees it.
  take_interrupt,  ///< Returns the caller's flag and clears it.
  spawn,           ///< Starts a thread of `Start::spawned`.
  join,
  test_interrupt,  ///< Returns the target's flag, and leaves it. A thread that has ended has none.
  test_ended,      ///< Returns whether the target has ended. If so, it acts as a join.
  // To the program's Referee. Each returns the word of a Reply.
  begin_call,  ///< `operand` is a CallId.
  end_call,    ///< See CallOutcome::of.
  // Local to the thread.
  fence,
  choose,       ///< Returns 0 or 1, and both are explored; only 0 while threads are being staged.
  end_staging,  ///< The scenario language's `race`.
  loop,         ///< A loop of the program goes round. `operand` is a Lap.
  outcome,      ///< Reports `text` as the final state of this execution.
  // These never return.
  fail,    ///< A violation of `Op::failure`, explained by `text`.
  refuse,  ///< The program does something that cannot be checked, named by `text`.
};

constexpr bool is_plain(OpKind kind) { return kind == OpKind::read || kind == OpKind::write; }
constexpr bool touches_cell(OpKind kind) { return kind <= OpKind::destruct; }
constexpr bool reads_cell(OpKind kind) { return kind <= OpKind::read && kind != OpKind::store; }
constexpr bool begins_lifetime(OpKind kind) {
  return kind == OpKind::construct || kind == OpKind::allocate;
}
constexpr bool ends_lifetime(OpKind kind) {
  return kind == OpKind::destruct || kind == OpKind::deallocate;
}
constexpr bool is_arithmetic(OpKind kind) { return kind >= OpKind::add && kind <= OpKind::bit_xor; }

constexpr bool acquires(std::memory_order order) {
  return order != std::memory_order_relaxed && order != std::memory_order_release;
}
constexpr bool releases(std::memory_order order) {
  return order == std::memory_order_release || order == std::memory_order_acq_rel ||
         order == std::memory_order_seq_cst;
}

/// That of a compare-and-exchange that is given only one.
constexpr std::memory_order failure_order_of(std::memory_order order) {
  if (order == std::memory_order_acq_rel) return std::memory_order_acquire;
  return order == std::memory_order_release ? std::memory_order_relaxed : order;
}

/// The violations that a program reports itself. Runtimes find hangs, races and freed accesses.
enum class Failure : std::uint8_t { contract, invariant, assertion, exception, memory, livelock };

/// What going round a loop amounts to. A cycle with any but the first is no livelock, but see
/// Settings::must_end.
enum class Lap : std::uint8_t {
  idle,
  progress,
  chance,  ///< It comes before a choice, which does not go one way for ever.
  halt,    ///< The program has ended, and the other threads no longer matter.
};

/// What a `choose` op decides, as its `operand`.
enum class Chance : std::uint8_t { unspecified, time_runs_out, weak_swap_fails, interrupt_comes };

/// More about a `fail` op.
struct FailureDetail {
  Breach breach = Breach::other;
  bool quotes_statement = false;  ///< Whether its text begins with the statement that failed.
};

/// Ghost ops belong to a check, not to the code under test. They see the latest values, order
/// nothing, race with nothing and stay out of traces.
enum class Ghost : std::uint8_t {
  no,
  yes,
  glued,  ///< An engine may also run it straight after the thread's previous op, with no switch.
};

/// Makes a `compare_exchange` wait until it would swap, or lets a `join` give up. The op then
/// returns a WaitEnd. Only the states engine has these, and the `test_` ops, and only under
/// sequential consistency.
enum class Wait : std::uint8_t {
  usual,
  forever,
  interruptibly,  ///< An interrupt ends it, and stays set. A swap may also give up for no reason.
  timed,          ///< The same, and it may time out at any moment while it waits.
};
enum class WaitEnd : std::uint8_t { done, timed_out, early };

struct Op {
  OpKind kind = OpKind::load;
  Wait wait = Wait::usual;
  Ghost ghost = Ghost::no;
  Failure failure = Failure::assertion;
  bool returns_replaced = false;
  bool may_rest = false;  ///< It is no fault if it sleeps for ever while others go on.
  std::memory_order order = std::memory_order_seq_cst;
  std::memory_order failure_order = std::memory_order_seq_cst;
  FailureDetail detail{};
  Address cell = 0;
  const CellType* type = nullptr;  ///< The cell's; for `allocate`, that of the pointer it returns.
  const ObjectType* object = nullptr;
  Word operand = 0;
  Word expected = 0;
  CodeSite site{};
  std::string_view text{};  ///< Valid until the op returns.
};

/// What an op of an arithmetic kind leaves in a cell of `bytes` that held `found`.
constexpr Word apply_arithmetic(OpKind kind, Word found, Word operand, std::uint8_t bytes) {
  const Word mask = bytes >= sizeof(Word) ? ~Word{0} : (Word{1} << (8U * bytes)) - 1;
  switch (kind) {
    case OpKind::bit_and: return found & operand;
    case OpKind::bit_or: return (found | operand) & mask;
    case OpKind::bit_xor: return (found ^ operand) & mask;
    default: return (found + operand) & mask;
  }
}

/// A remark for traces. It is no step, and cannot affect the program.
struct Note {
  enum class Event : std::uint8_t {
    call,         ///< A call begins; `text` is as the user wrote it. Calls do not nest.
    release,      ///< The same, for one that gives up a hold, adds a permit or counts down.
    statement,    ///< The same, for what is not written as a call, such as `x = 1`.
    returned,     ///< It ends; `text` is its result, or empty.
    threw,        ///< It ends with the exception `text`.
    called_back,  ///< It runs the user's code, whose steps are no part of it.
    object,       ///< The `size` bytes at `address` are called `text` from now on.
    thread,       ///< This thread is called `text`, and any `address` stands for it.
    hook_returned,
    throws,  ///< The user's code throws an exception.
  };

  Event event = Event::call;
  std::string_view text{};
  CodeSite site{};
  Address address = 0;
  std::size_t size = 0;
  HookResult hook{};
};

}  // namespace aqs::check
