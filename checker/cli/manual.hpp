#pragma once

#include <span>
#include <string>

#include "checker/cli/command_table.hpp"

namespace aqs::check {

/// aqs-check(1), in roff.
std::string render_manual(std::span<const Command> commands);

}  // namespace aqs::check
