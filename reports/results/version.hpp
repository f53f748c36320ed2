#pragma once

#include <string_view>

namespace aqs::check {

/// Such as "1.2.3".
std::string_view version();

}  // namespace aqs::check
