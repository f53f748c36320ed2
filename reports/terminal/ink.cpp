#include "reports/terminal/ink.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/text/columns.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check {

std::string inked(std::string_view text, Ink ink, const TextStyle& style) {
  if (!style.color || ink == Ink::plain || text.empty()) return std::string(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", static_cast<int>(ink), text);
}

std::string paragraph(std::string_view text, const TextStyle& style, std::size_t indent, Ink ink) {
  constexpr std::size_t kNarrowest = 20;
  const std::size_t width = std::max(style.width, indent + kNarrowest) - indent;
  std::string lines;
  for (const std::string& line : wrapped(printable_line(text), width)) {
    lines += std::string(indent, ' ') + inked(line, ink, style) + '\n';
  }
  return lines;
}

}  // namespace aqs::check
