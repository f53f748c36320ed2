#pragma once

// Results and traces for a terminal or a log. Control characters in users' text are written as
// escapes, so that they cannot move the cursor or forge a line.

#include <cstddef>
#include <span>
#include <string>

#include "reports/results/result.hpp"

namespace aqs::check {

struct TextStyle {
  bool color = false;
  std::size_t width = 120;  ///< The columns that a trace may fill.
};

/// The schedule with a column per thread, then the queues, then the explanation.
std::string render_trace(const Trace& trace, const TextStyle& style = {});

/// One line: the verdict, the scenario and the size of the search. Names are padded to
/// `name_width`, so that the lines of a list align.
std::string render_headline(const Result& result, const TextStyle& style = {},
                            std::size_t name_width = 0);

/// What follows a headline: the title, and then the trace and the command that reproduces it, or
/// why the search stopped, or the assumptions that the verdict rests on.
std::string render_details(const Result& result, const TextStyle& style = {});

/// The headline and the details.
std::string render_result(const Result& result, const TextStyle& style = {});

/// The closing lines of a list: the memory models and assumptions, and the totals.
std::string render_summary(std::span<const Result> results, const TextStyle& style = {});

/// What an audit did not reach, and its notes.
std::string render_remarks(const Result& result, const TextStyle& style);

}  // namespace aqs::check
