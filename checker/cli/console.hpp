#pragma once

// Everything that the program says to a person goes through here.

#include <string>
#include <string_view>

#include "checker/engines/common/search.hpp"
#include "reports/terminal/render.hpp"

namespace aqs::check::console {

/// Leaves standard output to a report: from now on `print` writes to standard error.
void yield_standard_output();

/// The colours and width that suit the place where `print` writes.
TextStyle style();

/// Writes `text` as it is. Pass users' text through `printable_line`
/// first.
void print(std::string_view text);
/// Writes to standard error, with control characters other than line ends neutralised.
void print_error(std::string_view text);

/// Says, once, that an output could not be written. The program goes on to write the others, and
/// then exits as for bad input.
void report_loss(const std::string& message);
bool any_loss();

/// `options`, made to keep one line about the search up to date if standard error is a terminal.
/// The next `print` erases the line.
SearchOptions with_progress(SearchOptions options, std::string_view label);

}  // namespace aqs::check::console
