#pragma once

#include <span>
#include <string>

#include "checker/cli/command_table.hpp"

namespace aqs::check {

std::string render_bash_completion(std::span<const Command> commands);
/// For a file `_aqs-check` on zsh's `fpath`.
std::string render_zsh_completion(std::span<const Command> commands);

}  // namespace aqs::check
