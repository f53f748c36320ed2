#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "reports/results/result.hpp"

namespace aqs::check {

/// One of the core's shared accesses, or one outcome of it if it is a compare-and-set.
struct CoveragePoint {
  SourceLine source;
  std::string function;
  std::string access;  ///< Such as "tail_.load".
  ReachedAccess::Outcome outcome = ReachedAccess::Outcome::performed;
  bool reached = false;
};

/// Whether `file` is part of the algorithm. The rest of the core is the real layer, which a check
/// replaces, and public classes that only pass calls on.
bool is_covered_file(std::string_view file);

/// Every point of the core in source order, marked by whether `reached` has it.
std::vector<CoveragePoint> core_coverage(const std::set<ReachedAccess>& reached);

/// A count for each function, with the points that were missed under it.
std::string format_coverage(const std::vector<CoveragePoint>& points);

}  // namespace aqs::check
