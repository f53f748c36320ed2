#pragma once

// Which Java methods are those of `aqs::Synchronizer` and of a condition.

#include <optional>
#include <string>

#include "checker/frontends/jvm/machine/classes.hpp"
#include "scenarios/objects/custom_class.hpp"

namespace aqs::check::jvm {

/// Of a subclass of AbstractQueuedSynchronizer, or of its long form.
Method& synchronizers_method(Class& type, CustomMethod role);
/// Of the interface Lock; null if it has none for the role.
Method* locks_method(Class& lock, CustomMethod role);
/// Of the interface Condition; null likewise.
Method* conditions_method(Class& condition, CustomMethod role);

}  // namespace aqs::check::jvm
