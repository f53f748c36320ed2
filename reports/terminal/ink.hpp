#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "reports/terminal/render.hpp"

namespace aqs::check {

/// ANSI select-graphic-rendition codes.
enum class Ink : std::uint8_t {
  plain = 0,
  bold = 1,
  dim = 2,
  red = 31,
  green = 32,
  yellow = 33,
  cyan = 36,
};

/// `text` in `ink`, if the style has colour.
std::string inked(std::string_view text, Ink ink, const TextStyle& style);

/// Any text as printable lines that are indented, fit the style's width and end in a line end.
std::string paragraph(std::string_view text, const TextStyle& style, std::size_t indent = 0,
                      Ink ink = Ink::plain);

}  // namespace aqs::check
