#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <utility>

#include "checker/frontends/native/debug_info/debug_file.hpp"

namespace aqs::check {

/// Names, each with a number of parameters.
using MethodArities = std::set<std::pair<std::string, std::size_t>>;

/// Those of a plug-in's class, but for templates and what it inherits from aqs::Synchronizer.
MethodArities public_methods_of(const DebugFile& file);

}  // namespace aqs::check
