#pragma once

// The threads of a Program, compiled to one table-driven register machine. Integers are part of a
// thread's local state. References to nodes and threads sit in registers, so the table does not
// grow with the number of threads, and the search is free to rename what they refer to.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

#include "checker/engines/states/instruction.hpp"
#include "checker/engines/states/usage.hpp"
#include "models/runtime/referee.hpp"

namespace aqs::check::states {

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

/// By local state, and by local state and register.
struct Futures {
  std::vector<Footprint> footprints;
  std::vector<RegisterUse> register_uses;
};

/// The sizes that fix where everything lies in a state.
struct StateLayout {
  ThreadIndex threads = 0;
  bool refereed = false;    ///< Then the referee's state follows the headers.
  std::size_t statics = 0;  ///< The first `threads` of them hold the threads, by name.
  std::size_t registers = 0;
  std::size_t fields = 1;

  [[nodiscard]] std::size_t referee_at() const { return std::size_t{2} * threads; }
  [[nodiscard]] std::size_t statics_at() const { return referee_at() + (refereed ? 2 : 0); }
  [[nodiscard]] std::size_t registers_at() const { return statics_at() + statics; }
  [[nodiscard]] std::size_t nodes_at() const { return registers_at() + threads * registers; }

  struct Place {
    ValueId node = 0;
    std::uint32_t field = 0;
  };
  /// Of a cell that lies in a node.
  [[nodiscard]] Place place_of(std::size_t cell) const {
    const auto offset = static_cast<std::uint32_t>(cell - nodes_at());
    const auto width = static_cast<std::uint32_t>(fields);
    return {static_cast<ValueId>(offset / width + 1), offset % width};
  }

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

class Rulings;

/// It may be partial. The search reports each missing edge, and proves nothing until it
/// runs through without meeting one. So all that is derived from the table may ignore such edges.
struct Automaton {
  StateLayout layout;
  bool spurious = false;
  bool orders_births = false;  ///< See StatesTuning.
  // See Settings.
  bool races_are_legal = false;
  bool must_end = false;
  /// Threads see each other by name, not as references. Then none can be renamed.
  bool named_threads = false;
  std::vector<Header> first_headers;
  std::vector<ValueId> first_statics;

  std::vector<Instruction> instructions;
  std::vector<Edge> edges;
  std::vector<std::uint8_t> sources;  ///< For each register of an edge's target, the old register.

  Rulings* rulings = nullptr;  ///< If the layout is `refereed`.
  std::vector<CallOutcome> call_outcomes;

  Usage usage;
  /// The cells on which a weak access is known to race. With none, the search is sequentially
  /// consistent.
  CellSet racy;

  // By local state, and by local state and register. Empty when reductions are off.
  std::vector<Footprint> footprints;
  std::vector<RegisterUse> register_uses;
  /// The same for the accesses of each Strength alone, if any cell is racy.
  std::array<Futures, kStrengths> futures;

  [[nodiscard]] std::span<const Edge> edges_of(const Instruction& instruction) const {
    return {edges.data() + instruction.first_edge, instruction.edge_count};
  }
  /// Null if it is missing.
  [[nodiscard]] const Edge* find_edge(const Instruction& instruction, ValueId label) const {
    for (const Edge& edge : edges_of(instruction)) {
      if (edge.label == label) return &edge;
    }
    return nullptr;
  }
  /// Whether a read in `order` learns nothing from a write that races with it but the value. Then
  /// it is no race if its thread goes the same way on the value before and the value after.
  [[nodiscard]] bool learns_only_value(Order order, bool write_releases) const {
    // Of what comes before a relaxed write, a seq_cst read would otherwise be thought to learn.
    if (racy.empty()) return order > Order::plain && (is_weak(order) || write_releases);
    return order == Order::relaxed && !usage.fences;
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
