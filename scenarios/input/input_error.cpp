#include "scenarios/input/input_error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "reports/text/printable.hpp"
#include "reports/text/unicode.hpp"

namespace aqs::check {
namespace {

/// How many characters of a long line are shown on each side of the column.
constexpr std::size_t kContext = 80;

std::string excerpt(const Place& place) {
  const std::size_t first = place.column > kContext ? place.column - kContext : 1;
  const std::size_t last = place.column + kContext;
  std::string shown = first > 1 ? "..." : "";
  std::size_t caret = 0;
  std::string_view rest = place.source_line;
  for (std::size_t column = 1; column <= last; ++column) {
    if (column == place.column) caret = count_characters(shown);
    if (rest.empty()) break;
    const std::string_view character = rest.substr(0, first_character(rest).bytes);
    rest.remove_prefix(character.size());
    if (column >= first) shown += printable_line(character);
  }
  if (!rest.empty()) shown += "...";

  const std::string number = fmt::format("{:5}", place.line);
  std::string text = fmt::format("\n{} | {}", number, shown);
  if (place.column != 0) text += fmt::format("\n{:{}} | {:>{}}", "", number.size(), "^", caret + 1);
  return text;
}

std::string describe(const Place& place, std::string_view cause) {
  std::string text = printable_line(place.file);
  if (place.line != 0) text += fmt::format(":{}", place.line);
  if (place.line != 0 && place.column != 0) text += fmt::format(":{}", place.column);
  if (!text.empty()) text += ": ";
  // Further lines, such as a compiler's, follow the excerpt.
  std::size_t end = cause.find('\n');
  text += printable_line(cause.substr(0, end));
  if (!place.source_line.empty()) text += excerpt(place);
  while (end != std::string_view::npos) {
    cause.remove_prefix(end + 1);
    end = cause.find('\n');
    if (!cause.empty()) text += "\n  " + printable_line(cause.substr(0, end));
  }
  return text;
}

}  // namespace

Place place_in(std::string_view file, std::string_view text, std::size_t offset) {
  const std::string_view before = text.substr(0, offset);
  const std::size_t line_start = before.rfind('\n') + 1;  // npos wraps to 0.
  const std::string_view rest = text.substr(line_start);
  return {.file = std::string(file),
          .line = static_cast<std::size_t>(std::ranges::count(before, '\n')) + 1,
          .column = count_characters(before.substr(line_start)) + 1,
          .source_line = std::string(rest.substr(0, rest.find('\n')))};
}

InputError::InputError(Place place, std::string cause)
    : std::runtime_error(describe(place, cause)),
      place_(std::move(place)),
      cause_(std::move(cause)) {}

}  // namespace aqs::check
