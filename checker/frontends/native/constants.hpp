#pragma once

#include <set>
#include <span>
#include <string_view>

#include "scenarios/clients/audited_class.hpp"

namespace aqs::check {

/// The integers that the source of `blocks` writes out, or names. It reads the text, and so also
/// finds a few that mean nothing.
std::set<Value> constants_in(std::span<const CodeBlock> blocks, std::string_view class_name);

}  // namespace aqs::check
