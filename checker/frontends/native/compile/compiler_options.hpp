#pragma once

#include <string>
#include <vector>

namespace aqs::check {

/// `options` without those that choose how code is linked, instrumented, profiled or described to
/// a debugger. They leave the meaning of a class alone, and a plug-in needs its own choices.
/// Throws std::runtime_error for one under which a plug-in and the checker cannot share objects.
std::vector<std::string> options_for_plugin(const std::vector<std::string>& options);

}  // namespace aqs::check
