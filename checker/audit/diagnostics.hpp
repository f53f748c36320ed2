#pragma once

#include <string>
#include <string_view>

#include "checker/audit/user_classes.hpp"

namespace aqs::check {

/// The cause of a failed compilation of `class_name`, in a few lines, from all that the compiler
/// printed.
std::string explain_compile_error(std::string_view output, const UserCode& code,
                                  std::string_view class_name);

}  // namespace aqs::check
