#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include "checker/replay/execution.hpp"

namespace aqs::check {

/// Why RC11 does not allow `execution`, if it does not.
std::optional<std::string> why_inconsistent(const Execution& execution);

/// A stronger order for the op of `event`, and for all others at its site.
struct Strengthening {
  EventId event = 0;
  std::memory_order order = std::memory_order_seq_cst;
};

/// Changes that together forbid `execution`, or order the race that it ends in, and of which none
/// can be left out or made weaker. Empty if no orders would.
std::vector<Strengthening> orders_that_forbid(const Execution& execution);

}  // namespace aqs::check
