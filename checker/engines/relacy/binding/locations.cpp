#include "checker/engines/relacy/binding/locations.hpp"

namespace aqs::check::relacy {

LocationId Locations::of_cell(Address address, Word initial) {
  if (const auto known = cells_.find(address); known != cells_.end()) return known->second;
  Location cell{.initial = initial};
  if (is_in_node(address)) {
    cell.offset = address % kNodeStride;
    cell.node = of_node(address - cell.offset);
  }
  all_.push_back(cell);
  return cells_[address] = static_cast<LocationId>(all_.size() - 1);
}

LocationId Locations::of_node(Address address) {
  const auto [entry, is_new] = nodes_.try_emplace(address, static_cast<LocationId>(all_.size()));
  if (is_new) all_.push_back({.node = entry->second});
  return entry->second;
}

}  // namespace aqs::check::relacy
