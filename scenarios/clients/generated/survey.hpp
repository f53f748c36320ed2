#pragma once

#include <span>

#include "scenarios/clients/generated/setup.hpp"

namespace aqs::check {

/// Makes the `calls` one at a time, in all orders up to a budget, on each setup's own code. It
/// fills in what each does and its breadth, and each setup's ways. Then it adds those that may be
/// interrupted, where that makes a difference. Pairs must be settled.
void survey(Repertoire& repertoire, std::span<const CallId> calls, std::span<Setup> setups);

}  // namespace aqs::check
