#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "checker/replay/execution.hpp"
#include "models/views/queue_view.hpp"

namespace aqs::check {

using QueueId = std::size_t;  ///< Indexes ObjectMap::queues.

/// A synchronizer's cells. One that the run never touched is absent, and held its zero throughout.
struct QueueCells {
  std::string name;
  const QueueView* view = nullptr;
  std::optional<CellId> state, owner, head, tail;
};

struct NodeCells {
  std::string name;
  const QueueView* view =
      nullptr;  ///< Null for what is allocated like a queue's node, but is none.
  std::optional<CellId> status, prev, next, thread, mode;
  std::optional<QueueId> first_queue;
};

/// A run's cells, grouped into the objects that they declare themselves part of, and named.
struct ObjectMap {
  explicit ObjectMap(const Execution& execution);

  std::vector<QueueCells> queues;
  std::vector<NodeCells> nodes;  ///< By NodeId.
  /// By CellId: "m.state" or "x"; for a node's cell, just "status".
  std::vector<std::string> cell_names;

  /// The queue that `cell` is the head or tail of.
  [[nodiscard]] std::optional<QueueId> queue_ending_in(CellId cell) const;
};

}  // namespace aqs::check
