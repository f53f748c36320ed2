#pragma once

// What the name of a Java method tells about whose code it is.

#include <cstddef>
#include <limits>
#include <string_view>
#include <vector>

#include "scenarios/dumps/dump.hpp"

namespace aqs::check::dumps {

/// Whether it is neither the platform's nor generated for a lambda.
bool is_users(const Frame& frame);

/// The innermost `most` frames that are the user's.
std::vector<const Frame*> users_frames(const DumpedThread& thread,
                                       std::size_t most = std::numeric_limits<std::size_t>::max());

/// "lock" for `com.acme.db.Pool.lock`.
std::string_view method_name(const Frame& frame);
/// "com.acme.db" for it.
std::string_view package_of(const Frame& frame);
/// "com.acme" for it: the part of the package that one project's code shares.
std::string_view project_of(const Frame& frame);

}  // namespace aqs::check::dumps
