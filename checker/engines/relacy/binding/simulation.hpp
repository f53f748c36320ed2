#pragma once

#include <functional>
#include <string>

#include "checker/engines/relacy/binding/execution.hpp"

namespace aqs::check::relacy {

/// Runs executions inside `rl::run_test`, each thread of the program as one of Relacy's. After each
/// it asks `go_on`, except that a violation ends the simulation at once. Relacy keeps one context
/// for the process and never frees its stacks, so this is for a worker process to call, seldom.
void simulate(Execution& execution, const std::function<bool()>& go_on);

/// Runs one execution, and returns Relacy's own account of it if it fails.
std::string simulate_with_history(Execution& execution);

}  // namespace aqs::check::relacy
