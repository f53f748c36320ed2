#pragma once

// Small steps over a line of text. Each takes time in proportion to the text at most.

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "reports/text/phrases.hpp"

namespace aqs::check::dumps {

inline constexpr auto kNowhere = std::string_view::npos;

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
constexpr bool is_alphanumeric(char letter) {
  return is_digit(letter) || (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

constexpr bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != kNowhere;
}

constexpr bool contains_any(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(parts, [&](auto part) { return contains(text, part); });
}

constexpr bool starts_with_any(std::string_view text,
                               std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](auto start) { return text.starts_with(start); });
}

/// Removes `start` and the blanks after it, if `text` starts with it.
constexpr bool skip(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text = trimmed(text.substr(start.size()));
  return true;
}

/// What precedes the first of `stops`; all of `text` if it has none.
constexpr std::string_view until(std::string_view text, std::string_view stops) {
  return text.substr(0, text.find_first_of(stops));
}

/// What follows the first `marker`.
constexpr std::optional<std::string_view> after(std::string_view text, std::string_view marker) {
  const std::size_t at = text.find(marker);
  if (at == kNowhere) return std::nullopt;
  return text.substr(at + marker.size());
}

/// What follows the last of `stops`; all of `text` if it has none.
constexpr std::string_view after_last(std::string_view text, std::string_view stops) {
  return text.substr(text.find_last_of(stops) + 1);
}

/// The word that follows `key`, such as "5" for " prio="; empty if there is none.
constexpr std::string_view field(std::string_view text, std::string_view key) {
  return until(after(text, key).value_or(""), " \t");
}

constexpr std::string_view leading_digits(std::string_view text) {
  return text.substr(0, text.find_first_not_of("0123456789"));
}

/// Removes and returns what precedes the next `separator`.
constexpr std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), taken.size() + 1));
  return taken;
}

struct Quoted {
  std::string_view inside;
  std::string_view rest;
};

/// Splits text that starts with a quote at its last one: the JVM does not escape those in names.
constexpr std::optional<Quoted> split_quoted(std::string_view text) {
  const std::size_t close = text.rfind('"');
  if (!text.starts_with('"') || close == 0) return std::nullopt;
  return Quoted{text.substr(1, close - 1), text.substr(close + 1)};
}

}  // namespace aqs::check::dumps
