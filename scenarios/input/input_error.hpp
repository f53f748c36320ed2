#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace aqs::check {

/// A place in a user's file. Lines and columns count from 1, columns in characters; 0 is unknown.
struct Place {
  std::string file;
  std::size_t line = 0;
  std::size_t column = 0;
  std::string source_line;
};

/// The place of the byte at `offset` in decoded `text`.
Place place_in(std::string_view file, std::string_view text, std::size_t offset);

/// A mistake in a user's file. what() is safe to print on a terminal, and has no final newline:
///
///     a.aqs:3:14: lock 'm' has no method 'lok'; did you mean 'lock'?
///         3 | thread t { m.lok() }
///           |              ^
class InputError : public std::runtime_error {
 public:
  InputError(Place place, std::string cause);

  [[nodiscard]] const Place& place() const { return place_; }
  [[nodiscard]] const std::string& cause() const { return cause_; }

 private:
  Place place_;
  std::string cause_;
};

}  // namespace aqs::check
