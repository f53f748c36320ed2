#pragma once

#include <set>
#include <span>
#include <vector>

#include "scenarios/objects/custom_class.hpp"

namespace aqs::check {

/// The integers to try: 1 to 3, then those around a class's own small constants.
std::vector<Value> integers_to_try(const std::set<Value>& constants);

/// Each way to fill `parameters`, those with the earliest values first.
std::vector<std::vector<Value>> argument_lists(std::span<const UserParameter> parameters,
                                               const std::vector<Value>& integers);

}  // namespace aqs::check
