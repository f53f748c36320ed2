#pragma once

// Users' text, made safe to show.

#include <string>
#include <string_view>

namespace aqs::check {

/// `text` as one line of valid UTF-8. A tab becomes a space. Other control characters, the marks
/// that reorder text and bytes that are not UTF-8 become escapes such as `\x1b` and `\u202e`.
std::string printable_line(std::string_view text);
/// The same, but line ends and tabs stay.
std::string printable_lines(std::string_view text);

}  // namespace aqs::check
