#include "checker/explain/object_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <string_view>

namespace aqs::check {
namespace {

/// The most that two cells of one synchronizer lie apart, with each on a cache line of its own.
constexpr Address kSynchronizerSpan = 512;

constexpr std::array<std::string_view, 6> kRecordCells = {"releasing", "hazard", "older",
                                                          "vacant",    "nodes",  "credit"};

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

std::optional<CellId>* role_in(QueueLayout& queue, const CellType& type) {
  const std::string_view name = type.name;
  if (name == "state") return &queue.state;
  if (name == "owner" && type.shape == CellType::Shape::thread) return &queue.owner;
  if (type.shape != CellType::Shape::node) return nullptr;
  return name == "head" ? &queue.head : name == "tail" ? &queue.tail : nullptr;
}

std::optional<CellId>* role_in(NodeLayout& node, std::string_view name) {
  if (name == "status") return &node.status;
  if (name == "prev") return &node.prev;
  if (name == "next") return &node.next;
  return name == "thread" ? &node.thread : name == "mode" ? &node.mode : nullptr;
}

/// Whether `cell` is a subclass's own member, named like one of the synchronizer's before it.
bool is_namesake(const CellRecord& cell, const std::vector<CellRecord>& cells) {
  return !cell.object.empty() && std::ranges::any_of(cells, [&](const CellRecord& other) {
    return other.object == cell.object && other.address < cell.address && other.type != cell.type &&
           std::string_view(other.type->name) == cell.type->name;
  });
}

/// Groups neighbouring cells of one object into synchronizers, in the order of their first use.
std::vector<QueueLayout> find_queues(const std::vector<CellRecord>& cells) {
  std::vector<QueueLayout> queues;
  std::vector<const CellRecord*> anchors;
  Namesakes names;
  for (CellId id = 0; id < cells.size(); ++id) {
    const CellRecord& cell = cells[id];
    QueueLayout fresh;
    if (cell.node || role_in(fresh, *cell.type) == nullptr || is_namesake(cell, cells)) continue;
    std::optional<QueueId> nearest;
    Address least = kSynchronizerSpan;
    for (QueueId queue = 0; queue < queues.size(); ++queue) {
      const auto [low, high] = std::minmax(anchors[queue]->address, cell.address);
      if (anchors[queue]->object != cell.object || *role_in(queues[queue], *cell.type)) continue;
      if (high - low < least) least = high - low, nearest = queue;
    }
    if (!nearest) {
      nearest = queues.size();
      queues.push_back({.name = names.next(cell.object.empty() ? "sync" : cell.object)});
      anchors.push_back(&cell);
    }
    *role_in(queues[*nearest], *cell.type) = id;
  }
  return queues;
}

std::vector<std::string> name_cells(const std::vector<CellRecord>& cells,
                                    const std::vector<QueueLayout>& queues) {
  std::vector<std::string> names(cells.size());
  for (const QueueLayout& queue : queues) {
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
      names[id] = namesakes.next(cell.object + "." + member);
    } else {
      const bool is_synchronizer = std::ranges::count(queues, cell.object, &QueueLayout::name) != 0;
      names[id] = namesakes.next(is_synchronizer ? cell.object + ".member" : cell.object);
    }
  }
  return names;
}

}  // namespace

ObjectMap::ObjectMap(const Execution& execution)
    : queues(find_queues(execution.cells)),
      nodes(execution.node_makers.size()),
      cell_names(name_cells(execution.cells, queues)) {
  for (CellId id = 0; id < execution.cells.size(); ++id) {
    const CellRecord& cell = execution.cells[id];
    if (!cell.node) continue;
    NodeLayout& node = nodes[*cell.node];
    const std::string_view member = cell.type->name;
    if (std::optional<CellId>* role = role_in(node, member)) *role = id;
    if (member == "end" || member == "members") node.name = "round";
    if (std::ranges::count(kRecordCells, member) != 0) node.name = "record";
  }

  std::vector<bool> has_waiter(nodes.size());
  for (const Event& event : execution.events) {
    if (!event.cell || event.op.operand == 0) continue;
    const std::optional<NodeId> holder = execution.cells[*event.cell].node;
    const std::optional<NodeId> value = execution.node_at(event.op.operand);
    if (holder && nodes[*holder].thread == event.cell) has_waiter[*holder] = true;
    if (value && !nodes[*value].first_queue) {
      nodes[*value].first_queue = queue_ending_in(*event.cell);
    }
    if (holder && value && !nodes[*holder].first_queue && nodes[*holder].prev == event.cell) {
      nodes[*holder].first_queue = nodes[*value].first_queue;
    }
  }

  Namesakes names;
  for (NodeId node = 0; node < nodes.size(); ++node) {
    const std::string& maker = execution.threads[execution.node_makers[node]];
    std::string& name = nodes[node].name;
    if (name.empty() && queues.size() == 1) nodes[node].first_queue = 0;
    if (name.empty()) name = has_waiter[node] ? "node(" + maker + ")" : "dummy";
    if (name == "record") name.append("(").append(maker).append(")");
    name = names.next(name);
  }
}

bool is_bookkeeping(const CellRecord& cell) {
  const std::string_view name = cell.type->name;
  if (!cell.node) return name == "records" && cell.type->shape == CellType::Shape::node;
  return name == "links" || name == "sibling" || std::ranges::count(kRecordCells, name) != 0;
}

std::optional<QueueId> ObjectMap::queue_ending_in(CellId cell) const {
  for (QueueId queue = 0; queue < queues.size(); ++queue) {
    if (queues[queue].head == cell || queues[queue].tail == cell) return queue;
  }
  return std::nullopt;
}

}  // namespace aqs::check
