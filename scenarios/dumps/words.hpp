#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "scenarios/dumps/dump.hpp"

namespace aqs::check::dumps {

/// A dump's text on one line that a terminal only shows, and shortened if it is very long.
std::string shown(std::string_view text);
/// The same in quotes.
std::string shown_name(std::string_view name);
/// The first few names in quotes, and how many more there are.
std::string shown_names(std::span<const std::string> names);

std::string_view name_of(Form form);

}  // namespace aqs::check::dumps
