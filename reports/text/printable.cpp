#include "reports/text/printable.hpp"

#include <fmt/format.h>

#include <cstdint>

#include "reports/text/unicode.hpp"

namespace aqs::check {
namespace {

std::string escaped(std::string_view text, bool keep_layout) {
  std::string result;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    const bool is_bad_byte = code == kReplacementCharacter && bytes == 1;
    if (keep_layout && (code == '\n' || code == '\t')) {
      result += text.front();
    } else if (code == '\t') {
      result += ' ';
    } else if (!is_bad_byte && !is_control(code)) {
      result += text.substr(0, bytes);
    } else if (bytes == 1) {
      result += fmt::format("\\x{:02x}", static_cast<std::uint8_t>(text.front()));
    } else {
      result += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(code));
    }
    text.remove_prefix(bytes);
  }
  return result;
}

}  // namespace

std::string printable_line(std::string_view text) { return escaped(text, false); }

std::string printable_lines(std::string_view text) { return escaped(text, true); }

}  // namespace aqs::check
