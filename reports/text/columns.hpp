#pragma once

// Printable text, measured in terminal columns.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace aqs::check {

std::size_t display_width(std::string_view text);
/// `text` with spaces after it, to at least `width` columns.
std::string padded(std::string_view text, std::size_t width);
/// `text` as lines of at most `width` columns, broken at spaces where it can be. Lines after the
/// first begin with `hang` spaces.
std::vector<std::string> wrapped(std::string_view text, std::size_t width, std::size_t hang = 0);

}  // namespace aqs::check
