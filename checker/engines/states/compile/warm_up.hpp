#pragma once

#include <functional>

#include "checker/engines/states/compile/compiler.hpp"

namespace aqs::check::states {

/// Runs `walks` seeded random schedules, so that the compiler learns the cells and the values that
/// they take. Whatever it misses costs a search a second pass, nothing more.
void warm_up(Compiler& compiler, std::size_t walks, const std::function<void()>& poll);

}  // namespace aqs::check::states
