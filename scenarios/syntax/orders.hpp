#pragma once

#include <atomic>

#include "scenarios/syntax/cursor.hpp"
#include "scenarios/syntax/scenario.hpp"

namespace aqs::check {

/// Reads a memory order that suits `use`. A scenario that names one is checked under RC11.
std::memory_order read_order(Cursor& cursor, Scenario& scenario, Ordered use);

}  // namespace aqs::check
