#pragma once

#include <span>
#include <string>

#include "reports/results/result.hpp"

namespace aqs::check {

/// JUnit XML for GitLab and Jenkins: a case for each result. An unexpected one is a failure, and an
/// inconclusive one is an error.
std::string render_junit(std::span<const Result> results);

}  // namespace aqs::check
