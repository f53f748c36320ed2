#pragma once

// The instructions of the register machine that a Program's threads are compiled to.

#include <cstddef>
#include <cstdint>

#include "models/runtime/op.hpp"

namespace aqs::check::states {

/// A value in a state: 0, a node, a thread, the mark of a dead cell, or an integer's number.
/// In an instruction, a node's id means a register and a thread's id a thread by name.
using ValueId = std::uint16_t;

inline constexpr ValueId kMaxNodes = 200;  // Values 1 to 200.
inline constexpr ValueId kFirstThread = 208;
inline constexpr ValueId kAnyThread = 251;  // What a `compare` expects, to tell threads from nodes.
inline constexpr ValueId kSwapped = 252;    // Label: a compare-and-exchange succeeded.
inline constexpr ValueId kReference = 253;  // Label: a node, or a thread other than the reader.
inline constexpr ValueId kSelf = 254;       // Label and operand: the running thread.
inline constexpr ValueId kDead = 255;
inline constexpr ValueId kOne = 256;  // The first of the integers.

constexpr bool is_node(ValueId id) { return static_cast<ValueId>(id - 1) < kMaxNodes; }
constexpr bool is_register(ValueId operand) { return is_node(operand); }
constexpr bool is_thread(ValueId id) {
  return static_cast<ValueId>(id - kFirstThread) < kMaxThreads;
}
constexpr ValueId thread_value(std::size_t slot) {
  return static_cast<ValueId>(kFirstThread + slot);
}

/// The label of a referee's reply.
constexpr ValueId label_of_reply(std::uint8_t word) { return kOne + word; }

constexpr ValueId label_of_end(WaitEnd end) { return kOne + static_cast<ValueId>(end); }

inline constexpr std::size_t kMaxRegisters = 64;
/// In all the nodes of a state. Each node has room for every offset that is used in any.
inline constexpr std::size_t kMaxNodeCells = 32'768;
inline constexpr std::size_t kMaxStatics = 2048;

/// A thread's local state: an index into Automaton::instructions.
using LocalStateId = std::uint32_t;
inline constexpr LocalStateId kFinished = 0;
inline constexpr LocalStateId kDormant = 1;  // Not spawned yet.
inline constexpr LocalStateId kMaxLocalStates = LocalStateId{1} << 22;

enum class Opcode : std::uint8_t {
  load,
  store,
  exchange,
  compare_exchange,
  update,  ///< Arithmetic; the edge holds the new value.
  construct,
  destruct,
  allocate,
  deallocate,
  park,
  timed_park,
  unpark,
  interrupt,
  take_interrupt,
  spawn,
  join,
  test_interrupt,
  test_ended,
  begin_call,  ///< `detail` is the CallId.
  choose,
  compare,   ///< Of two references. It is no op of the program, so it makes no move.
  end_call,  ///< `detail` indexes Automaton::call_outcomes.
  end_staging,
  fence,
  skip,
  progress,
  outcome,
  fail,
  refuse,
  none,
};

constexpr bool uses_cell(Opcode opcode) { return opcode <= Opcode::destruct; }
constexpr bool reads_cell(Opcode opcode) {
  return opcode <= Opcode::update && opcode != Opcode::store;
}
constexpr bool writes_cell(Opcode opcode) { return uses_cell(opcode) && opcode != Opcode::load; }

/// What an instruction means to the memory model.
enum class Order : std::uint8_t {
  ghost,     ///< Nothing.
  lifetime,  ///< It makes or ends a cell or a node.
  plain,
  relaxed,
  acquire,
  release,
  acq_rel,
  seq_cst,
};

constexpr bool is_weak(Order order) { return order >= Order::relaxed && order != Order::seq_cst; }
constexpr bool acquires(Order order) { return order == Order::acquire || order >= Order::acq_rel; }
constexpr bool releases(Order order) { return order >= Order::release; }

struct Instruction {
  Opcode opcode = Opcode::none;
  Order order = Order::ghost;
  Order failure_order = Order::ghost;  ///< Only a compare-and-exchange has two.
  Wait wait = Wait::usual;
  bool may_rest = false;
  bool glued = false;
  bool blind = false;  ///< An `exchange` that is a mere store, whose result only a check sees.
  bool adds = false;   ///< An `update` that adds or subtracts.
  std::uint8_t registers = 0;
  ValueId base = 0;  ///< The register that holds the cell's node, or 0 for a static cell.
  ValueId slot = 0;  ///< The field of that node, or the static cell.
  ValueId operand = 0;
  ValueId expected = 0;
  /// For `spawn`, the child's first local state. For `progress`, the Lap. Otherwise a remark of the
  /// compiler's, or 0.
  std::uint32_t detail = 0;
  std::uint32_t first_edge = 0;
  std::uint32_t edge_count = 0;

  /// Whether the program itself reads or writes a cell here.
  [[nodiscard]] bool is_access() const { return opcode <= Opcode::update && order >= Order::plain; }
  [[nodiscard]] bool may_time_out() const {
    return opcode == Opcode::timed_park || wait == Wait::timed;
  }
  /// Of one that sleeps: whether it may wake for no reason.
  [[nodiscard]] bool may_wake() const { return opcode != Opcode::join && wait != Wait::forever; }
  [[nodiscard]] bool reads() const { return reads_cell(opcode) && !blind; }
  [[nodiscard]] bool may_be_weak() const { return is_weak(order) || is_weak(failure_order); }
  /// Whether it is an access that is plain or may be weak.
  [[nodiscard]] bool is_below_seq_cst() const {
    return is_access() && (order != Order::seq_cst || failure_order != Order::seq_cst);
  }
};

/// What an instruction does next, given what it saw.
struct Edge {
  /// In `sources`, stands for the reference that the instruction read or allocated.
  static constexpr std::uint8_t kResult = kMaxRegisters;

  ValueId label = 0;
  ValueId written = 0;
  LocalStateId target = kFinished;
  std::uint32_t first_source = 0;
  std::uint32_t blocks = 0;  ///< The compiler's number for the set of blocks that it runs.
};

}  // namespace aqs::check::states
