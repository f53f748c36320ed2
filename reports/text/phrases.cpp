#include "reports/text/phrases.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/text/unicode.hpp"

namespace aqs::check {

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::size_t shown = 0;
  while (shown < std::min(text.size(), kLongest))
    shown += first_character(text.substr(shown)).bytes;
  return fmt::format("'{}{}'", text.substr(0, shown), shown < text.size() ? "..." : "");
}

std::string with_commas(std::uint64_t number) {
  if (number < 1000) return std::to_string(number);
  return fmt::format("{},{:03}", with_commas(number / 1000), number % 1000);
}

std::string counted(std::uint64_t number, std::string_view plural) {
  if (number == 1) plural.remove_suffix(1);
  return fmt::format("{} {}", with_commas(number), plural);
}

std::string list_of(std::span<const std::string> items) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    text += (i == 0 ? "" : i + 1 == items.size() ? " and " : ", ") + items[i];
  }
  return text;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (!part.empty()) text.append(text.empty() ? "" : separator).append(part);
  }
  return text;
}

}  // namespace aqs::check
