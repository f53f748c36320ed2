#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "reports/results/result.hpp"

namespace aqs::check {

/// How a result compares with what its scenario expects. Every report and the exit code use this.
enum class Standing : std::uint8_t { as_expected, unexpected, inconclusive };

Standing standing_of(const Result& result);

/// A few words on a result that is more than its verdict, such as "deadlock, but expected
/// lost-wakeup" or the reason why the search stopped. Empty for a plain success.
std::string remark_on(const Result& result);

struct Tally {
  std::size_t as_expected = 0;
  std::size_t unexpected = 0;
  std::size_t inconclusive = 0;
  double seconds = 0;
};

Tally tally_of(std::span<const Result> results);

}  // namespace aqs::check
