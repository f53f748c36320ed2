#pragma once

// What an audit finds in a Java class, and in its objects.

#include <vector>

#include "checker/frontends/jvm/machine/heap.hpp"

namespace aqs::check::jvm {

/// Those that its users call, apart from what it has from Object and from the JDK's synchronizer.
std::vector<const Method*> own_methods(ClassLoader& classes, Class& audited);

/// The objects of `type` in the fields of an initial object.
std::vector<Datum> members_of(Datum wrapper, const Class& type);
/// The first. Throws Refused if there is none.
Datum member_of(Datum wrapper, const Class& type);

}  // namespace aqs::check::jvm
