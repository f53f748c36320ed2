#pragma once

// The threads of a Program, compiled to one table-driven register machine. Integers are part of a
// thread's local state. References to nodes and threads sit in registers, so the table does not
// grow with the number of threads, and the search is free to rename what they refer to.

#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

#include "models/runtime/op.hpp"

namespace aqs::check::states {

/// A value in a state: 0, a node, a thread, the mark of a dead cell, or an integer's number.
/// In an instruction, a node's id means a register and a thread's id a thread by name.
using ValueId = std::uint16_t;

inline constexpr ValueId kMaxNodes = 200;  // Values 1 to 200.
inline constexpr ValueId kFirstThread = 208;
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
  choose,
  compare,  ///< Of two references. It is no op of the program, so it makes no move.
  end_staging,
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

struct Instruction {
  Opcode opcode = Opcode::none;
  bool plain = false;
  bool glued = false;
  std::uint8_t registers = 0;
  ValueId base = 0;  ///< The register that holds the cell's node, or 0 for a static cell.
  ValueId slot = 0;  ///< The field of that node, or the static cell.
  ValueId operand = 0;
  ValueId expected = 0;
  /// For `spawn`, the child's first local state. Otherwise a remark of the compiler's, or 0.
  std::uint32_t detail = 0;
  std::uint32_t first_edge = 0;
  std::uint32_t edge_count = 0;
};

/// What an instruction does next, given what it saw.
struct Edge {
  /// In `sources`, stands for the reference that the instruction read or allocated.
  static constexpr std::uint8_t kResult = kMaxRegisters;

  ValueId label = 0;
  ValueId written = 0;
  LocalStateId target = kFinished;
  std::uint32_t first_source = 0;
};

/// All that a thread may still do from some local state. Static cells share 64 bits, and
/// fields 32, which can only make two accesses seem to conflict.
struct Footprint {
  std::uint64_t static_reads = 0;
  std::uint64_t static_writes = 0;
  std::uint32_t field_reads = 0;  ///< Of nodes that it has yet to load from a cell.
  std::uint32_t field_writes = 0;
  bool parks = false;
  bool unparks = false;
  bool interrupts = false;
  bool takes_interrupt = false;
  bool only_tests_for_self = false;  ///< This instruction; see find_footprints.

  bool operator==(const Footprint&) const = default;
};

/// All that a thread may still do with the node in one register.
struct RegisterUse {
  std::uint32_t reads = 0;
  std::uint32_t writes = 0;
  bool escapes = false;  ///< It may be stored in a cell.

  bool operator==(const RegisterUse&) const = default;
};

constexpr std::uint64_t static_bit(std::size_t slot) { return std::uint64_t{1} << (slot % 64); }

inline constexpr std::size_t kFieldBits = 32;
constexpr std::uint32_t field_bit(std::size_t slot) { return 1U << (slot % kFieldBits); }

/// The sizes that fix where everything lies in a state.
struct StateLayout {
  ThreadIndex threads = 0;
  std::size_t statics = 0;  ///< The first `threads` of them hold the threads, by name.
  std::size_t registers = 0;
  std::size_t fields = 1;

  [[nodiscard]] std::size_t statics_at() const { return std::size_t{2} * threads; }
  [[nodiscard]] std::size_t registers_at() const { return statics_at() + statics; }
  [[nodiscard]] std::size_t nodes_at() const { return registers_at() + threads * registers; }

  bool operator==(const StateLayout&) const = default;
};

/// A thread's part of a state, apart from its registers.
struct Header {
  LocalStateId local_state : 22 = kFinished;
  std::uint32_t permit : 1 = 0;
  std::uint32_t interrupted : 1 = 0;
  std::uint32_t last : 1 = 0;
  std::uint32_t stage : 7 = 0;  ///< Its turn among the staged threads, from 1; 0 once it is free.
};

/// It may be partial. The search reports each missing edge, and proves nothing until it
/// runs through without meeting one. So all that is derived from the table may ignore such edges.
struct Automaton {
  StateLayout layout;
  bool spurious = false;
  /// Threads see each other by name, not as references. Then none can be renamed.
  bool named_threads = false;
  std::vector<Header> first_headers;
  std::vector<ValueId> first_statics;

  std::vector<Instruction> instructions;
  std::vector<Edge> edges;
  std::vector<std::uint8_t> sources;  ///< For each register of an edge's target, the old register.

  // By local state, and by local state and register. Empty when reductions are off.
  std::vector<Footprint> footprints;
  std::vector<RegisterUse> register_uses;

  [[nodiscard]] std::span<const Edge> edges_of(const Instruction& instruction) const {
    return {edges.data() + instruction.first_edge, instruction.edge_count};
  }
  [[nodiscard]] std::span<const std::uint8_t> sources_of(const Edge& edge) const {
    return {sources.data() + edge.first_source, instructions[edge.target].registers};
  }
  [[nodiscard]] const RegisterUse* uses_of(LocalStateId local_state) const {
    return register_uses.data() + local_state * layout.registers;
  }
};

/// An edge that the search needed and the table lacks.
struct MissingEdge {
  LocalStateId local_state = kFinished;
  ValueId label = 0;

  auto operator<=>(const MissingEdge&) const = default;
};

/// The search ran into a limit. The message is the reason for `inconclusive`.
class CutShort : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace aqs::check::states
