#pragma once

// The one place where users' files become text.

#include <cstddef>
#include <string>
#include <string_view>

#include "scenarios/input/input_error.hpp"

namespace aqs::check {

inline constexpr std::size_t kDefaultInputLimit = std::size_t{256} << 20;

/// What messages call `path`: itself, or "<stdin>" for "-".
std::string input_name(std::string_view path);

/// Valid UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16 (marked or not) or
/// marked UTF-32. Bytes that are no character become U+FFFD. Throws InputError for binary data.
std::string decode_text(std::string_view bytes, std::string_view file);

/// The decoded text of a file, or of standard input for "-". Throws InputError if it cannot be
/// read, is binary or is longer than `max_bytes`.
std::string read_input(const std::string& path, std::size_t max_bytes = kDefaultInputLimit);

}  // namespace aqs::check
