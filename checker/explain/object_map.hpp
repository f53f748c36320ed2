#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "checker/replay/execution.hpp"

namespace aqs::check {

using QueueId = std::size_t;  ///< Indexes ObjectMap::queues.

/// A synchronizer's cells. One that the run never touched is absent, and held its zero throughout.
struct QueueLayout {
  std::string name;
  std::optional<CellId> state, owner, head, tail;
};

struct NodeLayout {
  std::string name;
  std::optional<CellId> status, prev, next, thread, mode;
  std::optional<QueueId> first_queue;  ///< Absent for what is allocated like a node, but is none.
};

/// What a run's cells are to the algorithm, and what to call them. It takes the whole run to tell.
struct ObjectMap {
  explicit ObjectMap(const Execution& execution);

  std::vector<QueueLayout> queues;
  std::vector<NodeLayout> nodes;  ///< By NodeId.
  /// By CellId: "m.state" or "x"; for a node's cell, just "status".
  std::vector<std::string> cell_names;

  /// The queue that `cell` is the head or tail of.
  [[nodiscard]] std::optional<QueueId> queue_ending_in(CellId cell) const;
};

/// Whether a cell serves only to reclaim memory, which would drown the algorithm in a trace.
bool is_bookkeeping(const CellRecord& cell);

}  // namespace aqs::check
