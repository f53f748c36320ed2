#include "checker/rc11/graph.hpp"

namespace aqs::check::rc11 {

void Event::set_order(std::memory_order order) {
  acquires = type != Type::write && check::acquires(order);
  releases = type != Type::read && check::releases(order);
  seq_cst = order == std::memory_order_seq_cst;
}

void Graph::add_access(ThreadIndex thread, const Op& op, Location location, std::size_t missed,
                       std::optional<Word> written) {
  std::vector<std::size_t>& writes = modification_order[location];
  const auto place = writes.end() - static_cast<std::ptrdiff_t>(missed);
  const bool failed = op.kind == OpKind::compare_exchange && !written;
  const auto add = [&](Event::Type type) -> Event& {
    Event& event = events.emplace_back(Event{type, thread, location, !is_plain(op.kind)});
    if (event.atomic) event.set_order(failed ? op.failure_order : op.order);
    return event;
  };
  if (reads_cell(op.kind)) {
    add(Event::Type::read).source =
        place == writes.begin() ? std::nullopt : std::optional(place[-1]);
  }
  if (!written) return;
  writes.insert(place, events.size());
  Event& write = add(Event::Type::write);
  write.is_update = reads_cell(op.kind);
  write.value = *written;
}

void Graph::add_fence(ThreadIndex thread, std::memory_order order) {
  events.emplace_back(Event{.thread = thread}).set_order(order);
}

void Graph::update_flag(ThreadIndex thread, Location flag, bool sets, Word value) {
  add_access(thread, {.kind = OpKind::exchange}, flag, 0, value);
  events.end()[-2].acquires = !sets;
  events.back().releases = sets;
}

void Graph::set_flag(ThreadIndex thread, Location flag) { update_flag(thread, flag, true, 1); }

void Graph::look_at_flag(ThreadIndex thread, Location flag, bool leaves_it_set) {
  update_flag(thread, flag, false, leaves_it_set ? 1 : 0);
}

void Graph::synchronise(ThreadIndex first, ThreadIndex second) {
  synchronised.emplace_back(events.size(), events.size() + 1);
  add_fence(first, std::memory_order_relaxed);
  add_fence(second, std::memory_order_relaxed);
}

std::span<const std::size_t> Graph::writes_to(Location location) const {
  const auto writes = modification_order.find(location);
  return writes == modification_order.end() ? std::span<const std::size_t>() : writes->second;
}

}  // namespace aqs::check::rc11
