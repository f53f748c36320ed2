#pragma once

// Users' text, made safe to show and measured in terminal columns.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace aqs::check {

/// `text` as one line of valid UTF-8. A tab becomes a space. Other control characters, the marks
/// that reorder text and bytes that are not UTF-8 become escapes such as `\x1b` and `\u202e`.
std::string printable_line(std::string_view text);
/// The same, but line ends and tabs stay.
std::string printable_lines(std::string_view text);

/// Whether a byte of UTF-8 is the first of its character.
constexpr bool starts_character(char byte) { return (byte & 0xC0) != 0x80; }

/// The terminal columns that printable text takes.
std::size_t display_width(std::string_view text);
/// Printable text with spaces after it, to at least `width` columns.
std::string padded(std::string_view text, std::size_t width);
/// Printable text as lines of at most `width` columns, broken at spaces where it can be. Lines
/// after the first begin with `hang` spaces.
std::vector<std::string> wrapped(std::string_view text, std::size_t width, std::size_t hang = 0);

std::string_view trimmed(std::string_view text);

/// "1,234,567".
std::string with_commas(std::uint64_t number);
/// "1 state", "2,733 states". `plural` ends in "s".
std::string counted(std::uint64_t number, std::string_view plural);

}  // namespace aqs::check
