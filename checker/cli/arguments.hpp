#pragma once

#include <string>
#include <vector>

#include "checker/cli/commands.hpp"

namespace aqs::check {

/// Runs the command that `arguments` name, or prints help. They exclude the program's own name.
ExitCode execute(std::vector<std::string> arguments);

}  // namespace aqs::check
