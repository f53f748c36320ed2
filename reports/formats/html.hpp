#pragma once

#include <span>
#include <string>

#include "reports/results/result.hpp"

namespace aqs::check {

/// One page that needs no other file: a summary, and a viewer for each trace.
std::string render_html(std::span<const Result> results);

}  // namespace aqs::check
