#pragma once

// The model of shared memory, which every runtime implements.
//
// A cell is a variable of up to 8 bytes. An object is a block of cells, and an array is cells at
// even intervals in one. An object is either
//
// - initial: it exists before the threads do, at a real address, and each cell starts with the
//   bytes found there; or
// - allocated, by an op: a "node", whose address is a runtime's own number with no memory behind
//   it, and whose cells start at 0.
//
// A runtime learns of a cell at its first use, so one that is never used costs nothing.
// Descriptors outlive the search.

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "reports/results/facts.hpp"

namespace aqs::check {

/// The bits of a cell, zero-extended: an integer, a node's address or a thread's word. Null is 0.
using Word = std::uint64_t;
/// Where a cell is. Runtimes keep cells' values themselves, and never write here.
using Address = std::uintptr_t;

/// Every runtime puts its nodes above all real memory, and further apart than a node is long.
constexpr bool is_node_address(Address address) { return address >= Address{1} << 55; }
inline constexpr std::size_t kNodeByteLimit = std::size_t{48} << 10;

/// What a node is.
struct ObjectType {
  std::string_view name;
  std::size_t bytes = 0;
};

/// Defined in models/views. A runtime only passes it on.
struct QueueView;

/// The place of a cell in an object that is part of a queue algorithm.
struct Field {
  const QueueView* view = nullptr;
  FieldRole role = FieldRole::none;
  std::size_t offset = 0;  ///< From the start of a synchronizer, for one of its cells.
};

/// How to size and show a cell.
struct CellType {
  enum class Shape : std::uint8_t { signed_integer, unsigned_integer, boolean, node, thread };

  const char* name = "";  ///< Such as "status"; empty where the owning object's name is enough.
  Shape shape = Shape::signed_integer;
  std::uint8_t bytes = 4;
  std::string_view (*value_name)(Word) = nullptr;  ///< For enums.
  /// It holds threads, or the core's nodes: references that code compares only through the Layer.
  /// Whoever gets a node from any other cell can look at its address.
  bool opaque = false;
  Field field{};
  const char* declarer = "";  ///< What qualifies the name in a list, such as "Gate.".
};

}  // namespace aqs::check
