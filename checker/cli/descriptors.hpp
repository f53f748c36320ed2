#pragma once

#include <string_view>

namespace aqs::check {

/// Writes all of `content`, and waits for a descriptor that is full. Throws std::system_error.
void write_all(int descriptor, std::string_view content);

/// Keeps a file that is opened later from taking the number of a closed standard stream.
void reserve_standard_streams();

}  // namespace aqs::check
