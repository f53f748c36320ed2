#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace aqs::check {

/// Stands for bytes that are no character.
inline constexpr char32_t kReplacementCharacter = 0xFFFD;

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;
};

/// The character that non-empty UTF-8 `text` starts with; a bad byte is one replacement character.
Character first_character(std::string_view text);
std::size_t count_characters(std::string_view text);
void append_utf8(std::string& text, char32_t code);

/// Whether a byte of UTF-8 is the first of its character.
constexpr bool starts_character(char byte) { return (byte & 0xC0) != 0x80; }

/// Whether a terminal would obey `code` or reorder the line because of it, or XML forbids it.
bool is_control(char32_t code);

}  // namespace aqs::check
