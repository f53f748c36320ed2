#pragma once

#include <span>
#include <string>

#include "reports/results/result.hpp"

namespace aqs::check {

/// The JSON report, format 1, as docs/reference/formats.md describes it.
std::string render_json(std::span<const Result> results);

}  // namespace aqs::check
