#pragma once

#include "checker/frontends/jvm/machine/class_loader.hpp"

namespace aqs::check::jvm {

/// A static method that does what an `invokedynamic` in `caller` does. It knows the bootstrap
/// methods that javac uses: for lambdas, concatenation, records and switches on patterns.
Method& link_call_site(ClassLoader& classes, const Method& caller, PoolIndex site);

}  // namespace aqs::check::jvm
