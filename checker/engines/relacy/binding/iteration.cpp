#include "checker/engines/relacy/binding/iteration.hpp"

#include <algorithm>
#include <vector>

#include "checker/engines/relacy/binding/scheduler.hpp"

namespace aqs::check::relacy {
namespace {

struct Change {
  LocationId location = kNowhere;
  Word original = 0;
  Word latest = 0;
  bool noticed = false;
};

Change* find_change(std::vector<Change>& changes, LocationId location) {
  const auto found = std::ranges::find(changes, location, &Change::location);
  return found != changes.end() ? &*found : nullptr;
}

}  // namespace

bool Iteration::is_in_new_node(LocationId location) const {
  const LocationId node = locations_[location].node;
  return node != kNowhere && locations_[node].born >= begin_;
}

bool Iteration::used_former_node() const {
  for (std::uint32_t index = 0; index < entries_.size(); ++index) {
    const LocationId location = entries_[index].location;
    const LocationId node = location != kNowhere ? locations_[location].node : kNowhere;
    if (node != kNowhere && node != location && locations_[node].born > begin_ + index) return true;
  }
  return false;
}

bool Iteration::left_no_mark(bool collected) const {
  std::vector<Change> changes;
  for (const LogEntry& entry : entries_) {
    if (entry.location == kNowhere) continue;
    Change* change = find_change(changes, entry.location);
    if (entry.thread != thread_) {
      if (change != nullptr) change->noticed = true;
      continue;
    }
    const bool is_node = locations_[entry.location].node == entry.location;
    // If all else is as it was, nothing points to a new node.
    if (!entry.wrote || (is_in_new_node(entry.location) && (collected || !is_node))) continue;
    if (change == nullptr) change = &changes.emplace_back(Change{entry.location, entry.found});
    if (change->noticed) return false;
    change->latest = entry.left;
  }
  return std::ranges::all_of(
             changes, [](const Change& change) { return change.latest == change.original; }) &&
         !used_former_node();
}

bool Iteration::would_repeat() const {
  std::vector<Change> changes;
  for (const LogEntry& entry : entries_) {
    if (entry.thread != thread_ || entry.location == kNowhere) continue;
    if (is_in_new_node(entry.location)) continue;
    const Location& location = locations_[entry.location];
    if (location.node != kNowhere && locations_[location.node].value == 0) return false;
    Change* change = find_change(changes, entry.location);
    if (change == nullptr) {
      change = &changes.emplace_back(Change{.location = entry.location, .latest = location.value});
    }
    if (change->latest != entry.found) return false;
    change->latest = entry.left;
  }
  return true;
}

bool Iteration::restored_everything(std::span<const LocalState* const> states) const {
  ThreadSet moved = 0;
  std::vector<LocationId> compared;
  for (const LogEntry& entry : entries_) {
    if (!holds(moved, entry.thread) && entry.state != states[entry.thread]) return false;
    moved |= only(entry.thread);
    if (!entry.wrote || is_in_new_node(entry.location)) continue;
    if (std::ranges::count(compared, entry.location) != 0) continue;
    if (entry.found != locations_[entry.location].value) return false;
    compared.push_back(entry.location);
  }
  return !used_former_node();
}

bool shows_progress(const LogEntry& entry) {
  return entry.state->op.kind == OpKind::loop && entry.state->op.operand != 0;
}

bool needed_luck(const LogEntry& entry) {
  const OpKind kind = entry.state->op.kind;
  if (kind == OpKind::load) return entry.choice != 0;
  return (kind == OpKind::park || kind == OpKind::timed_park) &&
         Wake{entry.choice} == Wake::spurious;
}

}  // namespace aqs::check::relacy
