#pragma once

#include <cstdint>
#include <vector>

#include "checker/engines/states/state.hpp"

namespace aqs::check::states {

/// Shares states out among processes so that no livelock is cut in two: the owner depends only on
/// what cannot change along a cycle (Lluch Lafuente, "Simplified Distributed LTL Model Checking by
/// Localizing Cycles", 2002). That is the loop that each thread is in, and the integers in cells
/// that no loop writes.
class Partition {
 public:
  Partition(const Automaton& automaton, std::size_t parts);

  [[nodiscard]] std::size_t owner_of(StateView state) const;

 private:
  StateLayout layout_;
  std::size_t parts_;
  std::vector<std::uint64_t> loop_keys_;  // By local state.
  std::vector<std::size_t> steady_cells_;
};

}  // namespace aqs::check::states
