#include "checker/engines/relacy/binding/recycling.hpp"

#include <algorithm>
#include <span>
#include <vector>

namespace aqs::check::relacy {

bool is_private_garbage(Address address, const Location& node, const Log& log,
                        const Locations& locations) {
  const auto points_to_node = [&](Word word) { return word - address < kNodeStride; };
  if (std::ranges::any_of(log.back().state->image, points_to_node)) return false;

  const ThreadIndex maker = log.back().thread;
  std::vector<LocationId> holders;
  for (const LogEntry& entry : std::span(log).subspan(node.born)) {
    if (entry.thread != maker) {
      if (points_to_node(entry.found) || std::ranges::count(holders, entry.location) != 0)
        return false;
    } else if (entry.state->op.kind == OpKind::spawn) {
      return false;
    } else if (entry.wrote && locations[entry.location].node != node.node) {
      std::erase(holders, entry.location);
      if (points_to_node(entry.left)) holders.push_back(entry.location);
    }
  }
  return holders.empty();
}

bool was_recycled(LocationId node, const Log& log) {
  return std::ranges::count_if(log, [&](const LogEntry& entry) {
           return entry.location == node && entry.state->op.kind == OpKind::allocate;
         }) > 1;
}

}  // namespace aqs::check::relacy
