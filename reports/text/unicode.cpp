#include "reports/text/unicode.hpp"

#include <array>
#include <bit>
#include <cstdint>

namespace aqs::check {
namespace {

/// The least code that needs each number of bytes.
constexpr std::array<char32_t, 5> kLeastCode = {0, 0, 0x80, 0x800, 0x10000};

bool is_scalar(char32_t code) { return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF); }

}  // namespace

Character first_character(std::string_view text) {
  constexpr Character kBadByte{kReplacementCharacter, 1};
  const auto lead = static_cast<std::uint8_t>(text.front());
  if (lead < 0x80) return {lead, 1};
  const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
  if (bytes < 2 || bytes > 4 || bytes > text.size()) return kBadByte;
  char32_t code = lead & (0x7FU >> bytes);
  for (const char next : text.substr(1, bytes - 1)) {
    if (starts_character(next)) return kBadByte;
    code = code << 6U | (next & 0x3FU);
  }
  return code >= kLeastCode[bytes] && is_scalar(code) ? Character{code, bytes} : kBadByte;
}

std::size_t count_characters(std::string_view text) {
  std::size_t count = 0;
  for (; !text.empty(); ++count) text.remove_prefix(first_character(text).bytes);
  return count;
}

void append_utf8(std::string& text, char32_t code) {
  if (!is_scalar(code)) code = kReplacementCharacter;
  unsigned bytes = 4;
  while (code < kLeastCode[bytes]) --bytes;
  const unsigned marker = bytes == 1 ? 0 : 0xFF00U >> bytes;
  text += static_cast<char>(marker | code >> (6 * --bytes));
  while (bytes > 0) text += static_cast<char>(0x80U | (code >> (6 * --bytes) & 0x3FU));
}

bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

}  // namespace aqs::check
