#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "reports/results/result.hpp"

namespace aqs::check {

/// Above any of these, GitHub refuses a log. Its other limits are on things of which we write few.
struct SarifLimits {
  std::size_t results = 25'000;
  std::size_t flow_entries = 10'000;  ///< In all the thread flows of one result.
  std::size_t bytes = 10'000'000;     ///< GitHub counts them after gzip, and we before.
};

/// A SARIF 2.1.0 log, with each schedule as a code flow. Paths are made relative to the repository
/// that holds the working directory.
std::string render_sarif(std::span<const Result> results, const SarifLimits& limits = {});

}  // namespace aqs::check
