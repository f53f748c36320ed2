#pragma once

#include <string>

#include "reports/terminal/render.hpp"

namespace aqs::check {

/// The steps of a trace, with a column for each thread and source lines in the right margin.
std::string render_schedule(const Trace& trace, const TextStyle& style);

}  // namespace aqs::check
