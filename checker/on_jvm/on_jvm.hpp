#pragma once

#include "checker/frontends/jvm/java_code.hpp"
#include "checker/on_jvm/plan.hpp"

namespace aqs::check::jvm {

/// Runs the user's classes natively, on a JVM that a debugger makes follow `plan`. `vm` has
/// replayed it. `main_class` is empty for a scenario. Throws a std::runtime_error if no such JVM
/// can be started.
JvmRun run_on_jvm(const JavaCode& code, const Vm& vm, Plan plan, const std::string& main_class);

}  // namespace aqs::check::jvm
