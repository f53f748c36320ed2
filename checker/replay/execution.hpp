#pragma once

// What the replayer records of a run. It holds no words: checker/explain supplies those.

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "models/runtime/op.hpp"
#include "reports/results/result.hpp"

namespace aqs::check {

using CellId = std::size_t;   ///< Indexes Execution::cells.
using NodeId = std::size_t;   ///< Indexes Execution::nodes.
using EventId = std::size_t;  ///< Indexes Execution::events.

/// The replayer's nodes have addresses that no memory can have, and never reuse one.
inline constexpr Address kFirstNodeAddress = 0x00A0'0000'0000'0000;
inline constexpr Address kNodeSpacing = Address{1} << 20;
static_assert(is_node_address(kFirstNodeAddress) && kNodeSpacing >= kNodeByteLimit);
constexpr Address address_of_node(NodeId node) { return kFirstNodeAddress + node * kNodeSpacing; }

/// One cell, from its construction to its destruction.
struct CellRecord {
  Address address = 0;
  const CellType* type = nullptr;
  Word initial = 0;
  std::optional<NodeId> node;
  std::string object;  ///< The named object that it lies in, if any.
  bool ghost = true;   ///< Whether only ghosts have touched it.
};

struct NodeRecord {
  const ObjectType* type = nullptr;
  ThreadIndex maker = 0;
};

struct Event {
  enum class Type : std::uint8_t {
    // Moves.
    op,
    crash,
    spin,
    // What a thread does between its moves.
    blocks,  ///< It has reached `op`, and must wait.
    ends,
    note,
  };

  Type type = Type::op;
  ThreadIndex thread = 0;
  std::uint8_t choice = 0;
  bool staged = false;
  std::size_t moves_before = 0;
  Op op{};           ///< Its text has moved to `text`.
  std::string text;  ///< The op's or the note's.
  Note note{};

  std::optional<CellId> cell;
  std::optional<CellId> awaited;  ///< What a thread that `blocks` waits to swap.
  Word found = 0;                 ///< The op's result; for a store, what it replaced.
  std::optional<Word> written;
  WaitEnd wait_end = WaitEnd::done;
  /// The oldest store that an access missed, the access that this one races with, the end of the
  /// memory that it touches, or the unpark or interrupt that ends a park.
  std::optional<EventId> cause;
  std::optional<Kind> violation;
  /// The making of the memory that this uses, or a use of the memory that this ends, if nothing
  /// orders it first. That is a violation too, but gives way to any that the schedule goes on to.
  std::optional<EventId> unordered;
  std::vector<ThreadStatus> statuses;  ///< Just after the event.

  [[nodiscard]] bool is_move() const { return type <= Type::spin; }
  [[nodiscard]] bool misses_stores() const {
    return type == Type::op && cell && choice != 0 && op.wait == Wait::usual;
  }
  [[nodiscard]] bool is_note(Note::Event event) const {
    return type == Type::note && note.event == event;
  }
  [[nodiscard]] bool ends_call() const {
    return is_note(Note::Event::returned) || is_note(Note::Event::threw);
  }
  /// Whether it is a violation only because nothing orders it after `cause`.
  [[nodiscard]] bool is_race() const {
    return violation == Kind::data_race || (violation && cause && cause == unordered);
  }
};

struct Execution {
  std::vector<std::string> threads;
  std::vector<Event> events;
  std::vector<CellRecord> cells;
  std::vector<NodeRecord> nodes;
  std::map<Word, ThreadIndex> thread_objects;  ///< References that stand for threads.
  std::map<Word, std::string> pointers;  ///< Names for the real addresses that cells have held.

  /// The node that `address` lies in.
  [[nodiscard]] std::optional<NodeId> node_at(Address address) const {
    const NodeId node = (address - kFirstNodeAddress) / kNodeSpacing;
    return node < nodes.size() ? std::optional(node) : std::nullopt;
  }
};

}  // namespace aqs::check
