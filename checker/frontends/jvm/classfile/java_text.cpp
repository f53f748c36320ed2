#include "checker/frontends/jvm/classfile/java_text.hpp"

#include <bit>
#include <cstdint>

#include "checker/frontends/jvm/classfile/class_file.hpp"
#include "reports/text/unicode.hpp"

namespace aqs::check::jvm {
namespace {

constexpr char32_t kHighSurrogates = 0xD800, kLowSurrogates = 0xDC00, kSupplementary = 0x10000;
constexpr char32_t kSurrogateBits = 0x3FF;

bool is_among(char32_t unit, char32_t surrogates) { return (unit & ~kSurrogateBits) == surrogates; }

}  // namespace

std::optional<std::u16string> utf16_of_modified_utf8(std::string_view bytes) {
  std::u16string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const auto lead = static_cast<std::uint8_t>(bytes.front());
    const auto ones = static_cast<std::size_t>(std::countl_one(lead));
    if (lead == 0 || ones == 1 || ones > 3 || ones > bytes.size()) return std::nullopt;
    const std::size_t length = ones == 0 ? 1 : ones;
    unsigned unit = lead & (0x7FU >> ones);
    for (const char next : bytes.substr(1, length - 1)) {
      if (starts_character(next)) return std::nullopt;
      unit = unit << 6U | (next & 0x3FU);
    }
    text += static_cast<char16_t>(unit);
    bytes.remove_prefix(length);
  }
  return text;
}

std::string utf8_of(std::u16string_view text) {
  std::string utf8;
  utf8.reserve(text.size());
  for (std::size_t at = 0; at < text.size(); ++at) {
    char32_t code = text[at];
    if (is_among(code, kHighSurrogates) && at + 1 < text.size() &&
        is_among(text[at + 1], kLowSurrogates)) {
      code = kSupplementary + ((code & kSurrogateBits) << 10U | (text[++at] & kSurrogateBits));
    }
    append_utf8(utf8, code);
  }
  return utf8;
}

std::u16string utf16_of(std::string_view utf8) {
  std::u16string text;
  while (!utf8.empty()) {
    const auto [code, bytes] = first_character(utf8);
    utf8.remove_prefix(bytes);
    if (code < kSupplementary) {
      text += static_cast<char16_t>(code);
    } else {
      text += static_cast<char16_t>(kHighSurrogates | (code - kSupplementary) >> 10U);
      text += static_cast<char16_t>(kLowSurrogates | (code & kSurrogateBits));
    }
  }
  return text;
}

}  // namespace aqs::check::jvm
