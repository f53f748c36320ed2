#pragma once

// What a program says about its shared variables. Instances outlive the search.

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "reports/results/facts.hpp"

namespace aqs::check {

/// The bits of a cell, zero-extended: an integer, a node's address or a thread's word. Null is 0.
using Word = std::uint64_t;
/// Where a cell is. Runtimes keep cells' values themselves and never write here. A cell outside
/// a node starts with the bytes found at its address; a node's cells start at 0.
using Address = std::uintptr_t;

/// Defined in models/views. A runtime only passes it on.
struct QueueView;

/// The place of a cell in an object that is part of a queue algorithm.
struct Field {
  const QueueView* view = nullptr;
  const char* object = "";  ///< What to call an object that is neither a queue nor one's node.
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
};

}  // namespace aqs::check
