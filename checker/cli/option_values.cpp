#include "checker/cli/option_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <initializer_list>
#include <optional>

#include "checker/cli/commands.hpp"
#include "reports/text/phrases.hpp"
#include "reports/text/printable.hpp"
#include "reports/text/suggest.hpp"

namespace aqs::check {
namespace {

struct Unit {
  std::string_view name;
  double factor;
};

[[noreturn]] void expected(std::string_view what, std::string_view text) {
  throw UsageError(fmt::format("expected {}, not '{}'", what, printable_line(text)));
}

std::optional<std::uint64_t> whole_number(std::string_view text) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc{} || end != text.end()) return std::nullopt;
  return number;
}

/// A positive number times the factor of the unit after it, if that is below `limit`.
std::optional<double> quantity(std::string_view text, std::initializer_list<Unit> units,
                               double limit) {
  double number = 0;
  const auto [end, error] =
      std::from_chars(text.begin(), text.end(), number, std::chars_format::fixed);
  std::string name(trimmed({end, text.end()}));
  for (char& letter : name) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  const auto* const unit = std::ranges::find(units, name, &Unit::name);
  if (error != std::errc{} || unit == units.end()) return std::nullopt;
  number *= unit->factor;
  return number > 0 && number < limit ? std::optional(number) : std::nullopt;
}

}  // namespace

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most) {
  const auto number = whole_number(text);
  if (!number || *number < least || *number > most) {
    expected(fmt::format("a whole number from {} to {}", least, most), text);
  }
  return *number;
}

std::chrono::duration<double> parse_duration(std::string_view text) {
  const auto seconds =
      quantity(text, {{"", 1}, {"ms", 1e-3}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}}, 1e9);
  if (!seconds) expected("a time such as 500ms, 90s, 10m or 2h", text);
  return std::chrono::duration<double>(*seconds);
}

std::uint64_t parse_size(std::string_view text) {
  std::string_view stem = text;
  for (const std::string_view suffix : {"iB", "ib", "B", "b", "i"}) {
    if (stem.ends_with(suffix)) {
      stem.remove_suffix(suffix.size());
      break;
    }
  }
  const auto bytes =
      quantity(stem, {{"", 1}, {"k", 0x1p10}, {"m", 0x1p20}, {"g", 0x1p30}, {"t", 0x1p40}}, 0x1p63);
  if (!bytes || *bytes < 1) expected("a size such as 300M or 4G", text);
  return static_cast<std::uint64_t>(*bytes);
}

Shard parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto index = whole_number(text.substr(0, slash));
  const auto count = whole_number(slash == std::string_view::npos ? "" : text.substr(slash + 1));
  if (!index || !count || *index < 1 || *index > *count) {
    expected("I/N with I from 1 to N, such as 2/4", text);
  }
  return {*index, *count};
}

std::vector<Value> parse_arguments(std::string_view text) {
  std::string_view rest = trimmed(text);
  if (rest.starts_with('(') && rest.ends_with(')')) rest = trimmed(rest.substr(1, rest.size() - 2));
  std::vector<Value> values;
  for (bool has_more = !rest.empty(); has_more;) {
    const std::string_view word = trimmed(rest.substr(0, rest.find(',')));
    has_more = rest.find(',') != std::string_view::npos;
    rest.remove_prefix(rest.find(',') + 1);
    Value& value = values.emplace_back(word == "true" ? 1 : 0);
    if (word == "true" || word == "false") continue;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
    if (error == std::errc() && end == word.end()) continue;
    throw UsageError(
        fmt::format("expected integers, true or false, with commas between them, not {}",
                    quote(printable_line(text))));
  }
  return values;
}

MethodPair parse_pair(std::string_view text) {
  const std::size_t colon = text.find(':');
  MethodPair pair{std::string(trimmed(text.substr(0, colon))),
                  std::string(trimmed(text.substr(colon + 1)))};
  if (colon != std::string_view::npos && colon == text.rfind(':') && !pair.take.empty() &&
      !pair.give.empty() && pair.take != pair.give)
    return pair;
  throw UsageError(
      fmt::format("expected two methods, as in lock:unlock, not {}", quote(printable_line(text))));
}

std::size_t parse_choice(std::string_view text, std::span<const std::string_view> choices) {
  const auto found = std::ranges::find(choices, text);
  if (found != choices.end()) return static_cast<std::size_t>(found - choices.begin());
  std::string advice = did_you_mean(text, choices);
  if (advice.empty()) {
    for (const std::string_view choice : choices) {
      advice.append(advice.empty() ? "; choose from " : ", ").append(choice);
    }
  }
  throw UsageError(fmt::format("'{}' is not known{}", printable_line(text), advice));
}

}  // namespace aqs::check
