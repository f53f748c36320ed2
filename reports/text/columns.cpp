#include "reports/text/columns.hpp"

#include <algorithm>
#include <clocale>
#include <cwchar>

#include "reports/text/unicode.hpp"

namespace aqs::check {
namespace {

std::size_t columns_of(char32_t code) {
  if (code < 0x80) return 1;
  // The program's own locale may be "C", in which wcwidth knows only ASCII.
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (unicode == nullptr) return 1;
  const locale_t previous = uselocale(unicode);
  const int columns = wcwidth(static_cast<wchar_t>(code));
  uselocale(previous);
  return columns < 0 ? 1 : static_cast<std::size_t>(columns);
}

/// The length in bytes of the longest start of `text` that fits; at least one character.
std::size_t fitting_bytes(std::string_view text, std::size_t width) {
  std::size_t end = 0;
  for (std::size_t used = 0; end < text.size();) {
    const Character next = first_character(text.substr(end));
    used += columns_of(next.code);
    if (used > width && end > 0) break;
    end += next.bytes;
  }
  return end;
}

}  // namespace

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const Character next = first_character(text);
    width += columns_of(next.code);
    text.remove_prefix(next.bytes);
  }
  return width;
}

std::string padded(std::string_view text, std::size_t width) {
  return std::string(text).append(width - std::min(width, display_width(text)), ' ');
}

std::vector<std::string> wrapped(std::string_view text, std::size_t width, std::size_t hang) {
  std::vector<std::string> lines;
  do {
    const std::size_t indent = lines.empty() ? 0 : hang;
    std::size_t end = fitting_bytes(text, width - std::min(width, indent));
    if (end < text.size()) {
      const std::size_t space = text.substr(0, end + 1).rfind(' ');
      if (space != std::string_view::npos && space > text.find_first_not_of(' ')) end = space;
    }
    lines.push_back(std::string(indent, ' ').append(text.substr(0, end)));
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(' ', end)));
  } while (!text.empty());
  return lines;
}

}  // namespace aqs::check
