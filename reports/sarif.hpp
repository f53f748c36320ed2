#pragma once

#include <span>
#include <string>

#include "reports/result.hpp"

namespace aqs::check {

/// A SARIF 2.1.0 log, with each schedule as a code flow. Paths are made relative to the repository
/// that holds the working directory.
std::string render_sarif(std::span<const Result> results);

}  // namespace aqs::check
