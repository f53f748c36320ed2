#pragma once

#include <string>
#include <string_view>

#include "checker/frontends/native/user_classes.hpp"

namespace aqs::check {

/// One line of a compiler's output, without the `folder` that it may start with.
std::string first_error(std::string_view output, std::string_view folder = {});

/// The cause of a failed compilation of `class_name`, in a few lines, from all that the compiler
/// printed.
std::string explain_compile_error(std::string_view output, const UserCode& code,
                                  std::string_view class_name);

}  // namespace aqs::check
