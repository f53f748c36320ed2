#include "checker/explain/heap_snapshot.hpp"

#include <algorithm>

#include "checker/replay/signature.hpp"

namespace aqs::check {

HeapSnapshot::HeapSnapshot(const Execution& run) : execution(run), objects(run) {
  for (const CellRecord& cell : run.cells) values_.push_back(cell.initial);
  for (const NodeCells& node : objects.nodes) queues_.push_back(node.first_queue);
}

void HeapSnapshot::advance(const Event& event) {
  if (event.type != Event::Type::op) return;
  if (event.op.ghost == Ghost::no) last_touched_ = execution.node_at(event.op.cell);
  if (event.op.kind == OpKind::deallocate) {
    if (const auto freed = execution.node_at(event.op.operand)) queues_[*freed].reset();
  }
  if (!event.written) return;
  if (!event.misses_stores()) values_[*event.cell] = *event.written;
  const std::optional<NodeId> node = execution.node_at(*event.written);
  const std::optional<QueueId> queue = objects.queue_ending_in(*event.cell);
  if (node && queue) queues_[*node] = queue;
}

std::string HeapSnapshot::cell_name(CellId cell) const {
  const std::string& name = objects.cell_names[cell];
  const std::optional<NodeId> node = execution.cells[cell].node;
  if (!node) return name.empty() ? execution.cells[cell].object : name;
  for (const QueueCells& queue : objects.queues) {
    if (node_in(queue.head) != node) continue;
    return (objects.queues.size() == 1 ? "head." : queue.name + ".head.") + name;
  }
  return objects.nodes[*node].name + (name.starts_with('[') ? "" : ".") + name;
}

std::string HeapSnapshot::monitor_name(CellId cell) const {
  const CellRecord& record = execution.cells[cell];
  return "the monitor of " + (record.node ? objects.nodes[*record.node].name : record.object);
}

Word HeapSnapshot::as_thread(Word value) const {
  const auto found = execution.thread_objects.find(value);
  return found != execution.thread_objects.end() ? thread_word(found->second) : value;
}

std::string HeapSnapshot::node_name(Word node) const {
  if (const std::optional<NodeId> id = execution.node_at(node)) return objects.nodes[*id].name;
  return node == 0 ? "null" : "no node";
}

std::string HeapSnapshot::thread_name(Word thread) const {
  const bool exists = is_thread_word(thread) && thread_of(thread) < execution.threads.size();
  return exists ? execution.threads[thread_of(thread)] : "nobody";
}

std::string HeapSnapshot::value_name(CellId cell, Word value) const {
  const CellType& type = *execution.cells[cell].type;
  value = as_thread(value);
  if (type.value_name != nullptr && !type.value_name(value).empty()) {
    return std::string(type.value_name(value));
  }
  if (type.shape == CellType::Shape::thread || is_thread_word(value)) return thread_name(value);
  if (execution.pointers.contains(value)) return execution.pointers.at(value);
  if (type.shape == CellType::Shape::node || execution.node_at(value)) return node_name(value);
  if (type.shape == CellType::Shape::boolean) return value != 0 ? "true" : "false";
  return number_in(type, value);
}

std::string HeapSnapshot::status_of(NodeId node) const {
  const std::optional<CellId> status = objects.nodes[node].status;
  return status ? value_name(*status, value(status)) : "0";
}

bool HeapSnapshot::has_status(NodeId node, Word QueueView::* status) const {
  const NodeCells& cells = objects.nodes[node];
  return cells.view != nullptr && value(cells.status) == cells.view->*status;
}

std::optional<NodeId> HeapSnapshot::node_of(ThreadIndex thread) const {
  for (NodeId node = objects.nodes.size(); node-- > 0;) {
    if (value(objects.nodes[node].thread) == thread_word(thread)) return node;
  }
  return std::nullopt;
}

bool HeapSnapshot::is_abandoned(NodeId node) const {
  if (has_status(node, &QueueView::cancelled)) return false;
  const Word waiter = value(objects.nodes[node].thread);
  return !is_thread_word(waiter) || node_of(thread_of(waiter)) != node ||
         execution.events.back().statuses[thread_of(waiter)] != ThreadStatus::parked;
}

bool HeapSnapshot::is_shared(NodeId node) const {
  const NodeCells& cells = objects.nodes[node];
  return cells.view != nullptr && (value(cells.mode) == cells.view->shared ||
                                   execution.nodes[node].type->name == cells.view->shared_node);
}

std::vector<NodeId> HeapSnapshot::chain(QueueId queue) const {
  const std::optional<NodeId> head = node_in(objects.queues[queue].head);
  std::vector<NodeId> nodes;
  for (std::optional<NodeId> node = node_in(objects.queues[queue].tail);
       node && node != head && std::ranges::count(nodes, *node) == 0;
       node = node_in(objects.nodes[*node].prev)) {
    nodes.push_back(*node);
  }
  if (head) nodes.push_back(*head);
  std::ranges::reverse(nodes);
  return nodes;
}

std::vector<NodeId> HeapSnapshot::nodes_to_draw(QueueId queue) const {
  std::vector<NodeId> nodes = chain(queue);
  const auto add = [&](std::optional<NodeId> node) {
    if (node && queues_[*node] && std::ranges::count(nodes, *node) == 0) nodes.push_back(*node);
  };
  for (NodeId node = 0; node < queues_.size(); ++node) {
    const bool matters = value(objects.nodes[node].thread) != 0 || node == last_touched_;
    if (matters && queues_[node] == queue) add(node);
  }
  for (std::size_t drawn = 0; drawn < nodes.size(); ++drawn) {
    add(node_in(objects.nodes[nodes[drawn]].prev));
    add(node_in(objects.nodes[nodes[drawn]].next));
  }
  return nodes;
}

NodePicture HeapSnapshot::picture_of(NodeId node) const {
  const NodeCells& cells = objects.nodes[node];
  return {.name = cells.name,
          .status = status_of(node),
          .thread = value(cells.thread) != 0 ? thread_name(value(cells.thread)) : "",
          .prev = value(cells.prev) != 0 ? node_name(value(cells.prev)) : "",
          .next = value(cells.next) != 0 ? node_name(value(cells.next)) : "",
          .shared = is_shared(node)};
}

std::vector<QueuePicture> HeapSnapshot::pictures() const {
  const auto link = [&](std::optional<CellId> cell) {
    return value(cell) != 0 ? value_name(*cell, value(cell)) : "";
  };
  std::vector<QueuePicture> pictures;
  for (QueueId id = 0; id < objects.queues.size(); ++id) {
    const QueueCells& queue = objects.queues[id];
    QueuePicture& picture = pictures.emplace_back(
        QueuePicture{.object = queue.name,
                     .state = queue.state ? value_name(*queue.state, value(queue.state)) : "",
                     .owner = link(queue.owner),
                     .head = link(queue.head),
                     .tail = link(queue.tail),
                     .algorithm = std::string(queue.view->algorithm)});
    for (const NodeId node : nodes_to_draw(id)) picture.nodes.push_back(picture_of(node));
  }
  return pictures;
}

}  // namespace aqs::check
