#include "checker/explain/object_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace aqs::check {
namespace {

/// Tells apart things of one name: "dummy", "dummy#2" and so on.
class Namesakes {
 public:
  std::string next(const std::string& name) {
    const int count = ++counts_[name];
    return count == 1 ? name : fmt::format("{}#{}", name, count);
  }

 private:
  std::map<std::string, int> counts_;
};

std::optional<CellId>& cell_for(FieldRole role, QueueCells& queue) {
  switch (role) {
    case FieldRole::state: return queue.state;
    case FieldRole::owner: return queue.owner;
    case FieldRole::head: return queue.head;
    default: return queue.tail;
  }
}

std::optional<CellId>* cell_for(FieldRole role, NodeCells& node) {
  switch (role) {
    case FieldRole::status: return &node.status;
    case FieldRole::mode: return &node.mode;
    case FieldRole::thread: return &node.thread;
    case FieldRole::prev: return &node.prev;
    case FieldRole::next: return &node.next;
    default: return nullptr;
  }
}

/// In the order of their first use.
std::vector<QueueCells> find_queues(const std::vector<CellRecord>& cells) {
  std::vector<QueueCells> queues;
  std::map<Address, QueueId> latest;
  Namesakes names;
  for (CellId id = 0; id < cells.size(); ++id) {
    const CellRecord& cell = cells[id];
    const Field& field = cell.type->field;
    if (!is_synchronizers(field.role)) continue;
    const auto [entry, is_new] = latest.try_emplace(cell.address - field.offset);
    // A later synchronizer may be built where an earlier one was.
    if (is_new || cell_for(field.role, queues[entry->second])) {
      entry->second = queues.size();
      queues.push_back(
          {.name = names.next(cell.object.empty() ? "sync" : cell.object), .view = field.view});
    }
    cell_for(field.role, queues[entry->second]) = id;
  }
  return queues;
}

std::vector<std::string> name_cells(const std::vector<CellRecord>& cells,
                                    const std::vector<QueueCells>& queues) {
  std::vector<std::string> names(cells.size());
  for (const QueueCells& queue : queues) {
    for (const std::optional<CellId>& id : {queue.state, queue.owner, queue.head, queue.tail}) {
      if (id) names[*id] = fmt::format("{}.{}", queue.name, cells[*id].type->name);
    }
  }
  Namesakes namesakes;
  for (const std::string& taken : names) namesakes.next(taken);
  for (CellId id = 0; id < cells.size(); ++id) {
    const CellRecord& cell = cells[id];
    const std::string member = cell.type->name;
    if (cell.ghost || !names[id].empty()) continue;
    if (cell.node) {
      names[id] = member.empty() ? "member" : member;
    } else if (cell.object.empty()) {
      names[id] = namesakes.next(member.empty() ? "variable" : member);
    } else if (!member.empty()) {
      names[id] = namesakes.next(cell.object + (member.starts_with('[') ? "" : ".") + member);
    } else {
      const bool is_synchronizer = std::ranges::count(queues, cell.object, &QueueCells::name) != 0;
      names[id] = namesakes.next(is_synchronizer ? cell.object + ".member" : cell.object);
    }
  }
  return names;
}

}  // namespace

ObjectMap::ObjectMap(const Execution& execution)
    : queues(find_queues(execution.cells)),
      nodes(execution.nodes.size()),
      cell_names(name_cells(execution.cells, queues)) {
  for (CellId id = 0; id < execution.cells.size(); ++id) {
    const CellRecord& cell = execution.cells[id];
    if (!cell.node) continue;
    NodeCells& node = nodes[*cell.node];
    const Field& field = cell.type->field;
    if (std::optional<CellId>* place = cell_for(field.role, node)) {
      *place = id;
      node.view = field.view;
    }
  }

  std::vector<bool> is_placeholder(nodes.size());
  for (const Event& event : execution.events) {
    const std::optional<NodeId> value = execution.node_at(event.op.operand);
    if (!event.cell || !value) continue;
    const std::optional<QueueId> queue = queue_ending_in(*event.cell);
    if (queue && !nodes[*value].first_queue) {
      nodes[*value].first_queue = queue;
      nodes[*value].view = queues[*queue].view;
      is_placeholder[*value] = queues[*queue].head == event.cell;
    }
    const std::optional<NodeId> holder = execution.cells[*event.cell].node;
    if (holder && !nodes[*holder].first_queue && nodes[*holder].prev == event.cell) {
      nodes[*holder].first_queue = nodes[*value].first_queue;
    }
  }

  Namesakes names;
  for (NodeId id = 0; id < nodes.size(); ++id) {
    NodeCells& node = nodes[id];
    if (node.view != nullptr && queues.size() == 1) node.first_queue = 0;
    const auto [type, maker] = execution.nodes[id];
    const std::string_view noun = node.view != nullptr ? "node" : type->name;
    node.name = names.next(
        is_placeholder[id] ? "dummy" : fmt::format("{}({})", noun, execution.threads[maker]));
  }
}

std::optional<QueueId> ObjectMap::queue_ending_in(CellId cell) const {
  for (QueueId queue = 0; queue < queues.size(); ++queue) {
    if (queues[queue].head == cell || queues[queue].tail == cell) return queue;
  }
  return std::nullopt;
}

}  // namespace aqs::check
