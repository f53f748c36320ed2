#include "checker/replay/memory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <span>

#include "models/runtime/runtime.hpp"

namespace aqs::check {
namespace {

bool is_mapped(Word value) {
  const auto page = static_cast<Word>(sysconf(_SC_PAGESIZE));
  unsigned char resident = 0;
  return mincore(reinterpret_cast<void*>(value - value % page), 1, &resident) == 0;
}

/// What `op` stores in a cell that holds `found`, if anything.
std::optional<Word> value_stored(const Op& op, Word found) {
  if (is_arithmetic(op.kind)) return apply_arithmetic(op.kind, found, op.operand, op.type->bytes);
  if (op.kind == OpKind::load || op.kind == OpKind::read) return std::nullopt;
  if (op.kind == OpKind::compare_exchange && found != op.expected) return std::nullopt;
  return op.operand;
}

}  // namespace

std::string ReplayMemory::object_at(Address address) const {
  const auto newest = std::find_if(objects_.rbegin(), objects_.rend(), [&](const auto& object) {
    return address - object.address < object.size;
  });
  return newest == objects_.rend() ? "" : newest->name;
}

CellId ReplayMemory::add_cell(const Op& op, Word initial) {
  execution_.cells.push_back({.address = op.cell,
                              .type = op.type,
                              .initial = initial,
                              .node = execution_.node_at(op.cell)});
  histories_.push_back({.stores = {Store{.value = initial}}});
  name_pointer(*op.type, initial);
  return cells_[op.cell] = histories_.size() - 1;
}

void ReplayMemory::name_pointer(const CellType& type, Word value) {
  constexpr Word kLowestPointer = Word{1} << 32;
  const bool may_point =
      type.shape == CellType::Shape::unsigned_integer || type.shape == CellType::Shape::node;
  if (!may_point || value < kLowestPointer) return;
  if (execution_.pointers.contains(value) || !is_mapped(value)) return;
  const std::string object = object_at(value);
  const std::string number = std::to_string(execution_.pointers.size() + 1);
  execution_.pointers[value] = "&" + (object.empty() ? "object" + number : object);
}

void ReplayMemory::introduce(const Op& op) {
  name_pointer(*op.type, op.operand);
  name_pointer(*op.type, op.expected);
  if (op.kind == OpKind::construct || cells_.contains(op.cell)) return;
  add_cell(op, execution_.node_at(op.cell) ? 0 : bytes_at(op.cell, *op.type));
}

bool ReplayMemory::may_miss(const Op& op, std::size_t missed, const ThreadClocks& clocks) const {
  const std::vector<Store>& stores = histories_[cells_.at(op.cell)].stores;
  if (op.ghost != Ghost::no || missed >= stores.size()) return false;
  return std::ranges::none_of(std::span(stores).last(missed), [&](const Store& store) {
    return clocks.now.reaches_any(store.seen);
  });
}

void ReplayMemory::access(Event& event, ThreadClocks& clocks) {
  const Op& op = event.op;
  event.cell = op.kind == OpKind::construct ? add_cell(op, op.operand) : cells_.at(op.cell);
  CellRecord& cell = execution_.cells[*event.cell];
  History& history = histories_[*event.cell];
  cell.ghost = cell.ghost && op.ghost != Ghost::no;
  // An object may be given its name after its cells were constructed.
  if (std::string object = object_at(op.cell); !object.empty()) cell.object = std::move(object);

  if (cell.node) use(nodes_[*cell.node], event, clocks.now);
  if (!event.violation) use(history.lifetime, event, clocks.now);
  if (event.violation) return;
  if (op.kind == OpKind::construct) {
    add(history.lifetime.birth, event, clocks.now);
  } else if (op.kind == OpKind::destruct) {
    end(history.lifetime, event, clocks.now);
  } else {
    const VectorClock before = clocks.now;
    read_and_write(event, history, clocks);
    if (op.ghost == Ghost::no) check_race(event, history, before);
  }
}

std::optional<EventId> ReplayMemory::unordered_among(const Accesses& accesses,
                                                     const VectorClock& now) {
  std::optional<EventId> latest;
  for (ThreadIndex thread = 0; thread < kMaxThreads; ++thread) {
    if (accesses[thread].time > now[thread]) latest = std::max(latest, {accesses[thread].event});
  }
  return latest;
}

void ReplayMemory::add(Accesses& accesses, const Event& event, const VectorClock& now) const {
  if (event.op.ghost == Ghost::no) accesses[event.thread] = {now[event.thread], next_event()};
}

void ReplayMemory::use(Lifetime& lifetime, Event& event, const VectorClock& now) {
  event.cause = lifetime.end;
  if (lifetime.end) event.violation = Kind::memory;
  if (event.op.ghost == Ghost::no && !event.unordered) {
    event.unordered = unordered_among(lifetime.birth, now);
  }
  add(lifetime.uses, event, now);
}

void ReplayMemory::end(Lifetime& lifetime, Event& event, const VectorClock& now) {
  lifetime.end = next_event();
  if (event.op.ghost == Ghost::no && !event.unordered) {
    event.unordered = unordered_among(lifetime.uses, now);
  }
}

void ReplayMemory::read_and_write(Event& event, History& history, ThreadClocks& clocks) {
  const Op& op = event.op;
  const std::size_t position = history.stores.size() - 1 - event.choice;
  Store& source = history.stores[position];
  event.found = source.value;
  event.written = value_stored(op, source.value);
  if (event.choice != 0) event.cause = history.stores[position + 1].event;

  const bool orders = op.ghost == Ghost::no && !is_plain(op.kind);
  const bool reads = reads_cell(op.kind);
  const std::uint32_t time = clocks.now[event.thread];
  if (orders && reads) {
    const bool failed = op.kind == OpKind::compare_exchange && !event.written;
    const bool acquiring = acquires(failed ? op.failure_order : op.order);
    (acquiring ? clocks.now : clocks.acquirable).join(source.released);
    if (source.seen[event.thread] == 0) source.seen[event.thread] = time;
  }
  if (!event.written) return;

  Store store{.value = *event.written, .event = next_event()};
  if (reads) store.released = source.released;  // An update continues the release sequence.
  if (orders) store.released.join(releases(op.order) ? clocks.now : clocks.released);
  store.seen[event.thread] = time;
  history.stores.insert(history.stores.end() - event.choice, store);
}

void ReplayMemory::check_race(Event& event, History& history, const VectorClock& now) {
  const std::size_t plain = is_plain(event.op.kind) ? 1 : 0;
  std::optional<EventId> rival;
  for (std::size_t other = 1 - plain; other <= 1; ++other) {
    rival = std::max(rival, unordered_among(history.writes[other], now));
    if (event.written) rival = std::max(rival, unordered_among(history.reads[other], now));
  }
  if (rival) {
    event.cause = rival;
    event.violation = Kind::data_race;
  }
  add(event.written ? history.writes[plain] : history.reads[plain], event, now);
}

void ReplayMemory::allocate(Event& event, const VectorClock& now) {
  event.found = address_of_node(execution_.nodes.size());
  execution_.nodes.push_back({event.op.object, event.thread});
  add(nodes_.emplace_back().birth, event, now);
}

void ReplayMemory::deallocate(Event& event, const VectorClock& now) {
  if (event.op.operand == 0) return;
  const std::optional<NodeId> node = execution_.node_at(event.op.operand);
  if (!node) {
    event.violation = Kind::memory;
    return;
  }
  use(nodes_[*node], event, now);
  if (!event.violation) end(nodes_[*node], event, now);
}

}  // namespace aqs::check
