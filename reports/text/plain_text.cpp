#include "reports/text/plain_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <clocale>
#include <cwchar>

namespace aqs::check {
namespace {

struct Character {
  char32_t code = 0;
  std::size_t bytes = 1;
  bool valid = false;
};

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead, 1, true};
  const Character invalid{lead, 1, false};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < bytes) return invalid;
  char32_t code = lead & (0x7FU >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if (starts_character(byte)) return invalid;
    code = code << 6U | static_cast<char32_t>(byte & 0x3F);
  }
  const bool overlong = (bytes == 3 && code < 0x800) || (bytes == 4 && code < 0x10000);
  if (overlong || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return invalid;
  return {code, bytes, true};
}

bool is_control(char32_t code) { return code < 0x20 || (code >= 0x7F && code < 0xA0); }

/// Line separators, the marks that reorder text, and the two code points that XML forbids.
bool is_unsafe_mark(char32_t code) {
  return (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) ||
         code == 0xFFFE || code == 0xFFFF;
}

std::string neutralised(std::string_view text, bool keep_layout) {
  std::string result;
  while (!text.empty()) {
    const auto [code, bytes, valid] = first_character(text);
    if (keep_layout && (code == '\n' || code == '\t')) {
      result += text.front();
    } else if (code == '\t') {
      result += ' ';
    } else if (!valid || is_control(code)) {
      result += fmt::format("\\x{:02x}", static_cast<unsigned>(code));
    } else if (is_unsafe_mark(code)) {
      result += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
    } else {
      result += text.substr(0, bytes);
    }
    text.remove_prefix(bytes);
  }
  return result;
}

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

std::string printable_line(std::string_view text) { return neutralised(text, false); }

std::string printable_lines(std::string_view text) { return neutralised(text, true); }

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

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(kBlanks)));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

std::string with_commas(std::uint64_t number) {
  if (number < 1000) return std::to_string(number);
  return fmt::format("{},{:03}", with_commas(number / 1000), number % 1000);
}

std::string counted(std::uint64_t number, std::string_view plural) {
  if (number == 1) plural.remove_suffix(1);
  return fmt::format("{} {}", with_commas(number), plural);
}

}  // namespace aqs::check
