#pragma once

// The small pieces that messages are made of.

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace aqs::check {

constexpr std::string_view trimmed(std::string_view text) {
  const auto is_space = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

/// `text` in single quotes, cut short if it is long.
std::string quote(std::string_view text);
/// "1,234,567".
std::string with_commas(std::uint64_t number);
/// "1 state", "2,733 states". `plural` ends in "s".
std::string counted(std::uint64_t number, std::string_view plural);
/// "a", "a and b", "a, b and c".
std::string list_of(std::span<const std::string> items);
/// The parts that are not empty, with `separator` between them.
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

}  // namespace aqs::check
