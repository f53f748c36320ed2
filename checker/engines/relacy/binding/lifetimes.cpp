// Making and destroying a cell or a node are plain writes to all of it, atomic or not. They get no
// switch before them, so like any plain access they are checked by happens-before, in whichever
// order they ran.

#include <algorithm>
#include <vector>

#include "checker/engines/relacy/binding/execution.hpp"

namespace aqs::check::relacy {

bool Execution::follows_birth(const Location& place) const {
  if (place.born == kNever) return true;
  const LogEntry& birth = log_[place.born];
  return birth.state->op.ghost != Ghost::no || RelacyMemory::is_after(birth.thread, birth.time);
}

bool Execution::follows_every_use(LocationId place) const {
  const std::uint32_t born = locations_[place].born;
  // An atomic store that has been read is over, even if only a fence released it.
  std::vector<LocationId> read_since;
  for (std::size_t index = log_.size(); index-- > (born == kNever ? 0 : born);) {
    const LogEntry& past = log_[index];
    const Op& op = past.state->op;
    const LocationId cell = past.state->location;
    if (cell == kNowhere || op.ghost != Ghost::no) continue;
    if (cell != place && locations_[cell].node != place) continue;
    if (RelacyMemory::is_after(past.thread, past.time)) {
      const bool read_latest = reads_cell(op.kind) && past.location == cell && past.choice == 0;
      if (read_latest) read_since.push_back(cell);
    } else if (!past.wrote || is_plain(op.kind) || std::ranges::count(read_since, cell) == 0) {
      return false;
    }
  }
  return true;
}

}  // namespace aqs::check::relacy
