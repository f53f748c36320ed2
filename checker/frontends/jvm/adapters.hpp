#pragma once

// An audit has only numbers. An adapter is a static method that takes an object and three longs,
// makes from those the arguments of one of the user's methods, and returns its result as a long.

#include <optional>

#include "checker/frontends/jvm/machine/class_loader.hpp"
#include "scenarios/objects/custom_class.hpp"

namespace aqs::check::jvm {

/// What it is to an audit. Absent if its arguments cannot be made.
std::optional<UserMethod> describe_method(ClassLoader& classes, const Method& method);

/// A timed method is given a second, or with `never_waits` no time at all. A constructor's adapter
/// returns the new object.
Method& adapter_for(ClassLoader& classes, const Method& method, bool never_waits = false);

/// The arguments of an adapter.
using AdapterArguments = std::array<Datum, 1 + 2 * kMaxMethodArguments>;
AdapterArguments adapter_arguments(Datum object, std::span<const Value> numbers);

}  // namespace aqs::check::jvm
