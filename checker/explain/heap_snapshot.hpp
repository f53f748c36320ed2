#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/explain/object_map.hpp"
#include "checker/replay/execution.hpp"
#include "reports/results/trace.hpp"

namespace aqs::check {

/// The shared state at one point of a finished run, in the algorithm's own words.
class HeapSnapshot {
 public:
  explicit HeapSnapshot(const Execution& run);

  /// Moves past the run's next event.
  void advance(const Event& event);

  /// Such as "m.state" or "node(a).prev"; a node that is a head now is called that.
  [[nodiscard]] std::string cell_name(CellId cell) const;
  [[nodiscard]] std::string value_name(CellId cell, Word value) const;
  [[nodiscard]] std::string monitor_name(CellId cell) const;
  [[nodiscard]] std::string node_name(Word node) const;
  [[nodiscard]] std::string thread_name(Word thread) const;
  /// A node's status by name, such as "SIGNAL".
  [[nodiscard]] std::string status_of(NodeId node) const;

  [[nodiscard]] Word value(std::optional<CellId> cell) const {
    return cell ? as_thread(values_[*cell]) : 0;
  }
  /// The word of the thread that a Java object stands for; any other value as it is.
  [[nodiscard]] Word as_thread(Word value) const;
  [[nodiscard]] std::optional<NodeId> node_in(std::optional<CellId> cell) const {
    return execution.node_at(value(cell));
  }
  [[nodiscard]] bool has_status(NodeId node, Word QueueView::* status) const;
  /// The node on which the thread waits, or last did and has not given up.
  [[nodiscard]] std::optional<NodeId> node_of(ThreadIndex thread) const;
  /// Whether a node is left uncancelled by a thread that no longer waits on it, at a hang.
  [[nodiscard]] bool is_abandoned(NodeId node) const;
  [[nodiscard]] bool is_shared(NodeId node) const;
  /// The nodes that `prev` links lead through from the tail, front first.
  [[nodiscard]] std::vector<NodeId> chain(QueueId queue) const;
  [[nodiscard]] std::vector<QueuePicture> pictures() const;

  const Execution& execution;
  const ObjectMap objects;

 private:
  [[nodiscard]] std::vector<NodeId> nodes_to_draw(QueueId queue) const;
  [[nodiscard]] NodePicture picture_of(NodeId node) const;

  std::vector<Word> values_;                    // By CellId.
  std::vector<std::optional<QueueId>> queues_;  // By NodeId; absent once it is freed.
  std::optional<NodeId> last_touched_;
};

}  // namespace aqs::check
