#include "reports/results/standing.hpp"

#include <fmt/format.h>

#include "reports/results/names.hpp"

namespace aqs::check {

Standing standing_of(const Result& result) {
  if (result.verdict == Verdict::inconclusive) return Standing::inconclusive;
  const bool fits = result.verdict == Verdict::violated
                        ? result.expected && result.kind == result.expected
                        : !result.expected;
  return fits ? Standing::as_expected : Standing::unexpected;
}

std::string remark_on(const Result& result) {
  if (result.verdict == Verdict::inconclusive) return result.stop_reason;
  const std::string_view found = result.kind ? name_of(*result.kind) : "no violation";
  if (!result.expected) return result.kind ? std::string(found) : "";
  if (result.kind == result.expected) return fmt::format("{}, as expected", found);
  return fmt::format("{}, but expected {}", found, name_of(*result.expected));
}

Tally tally_of(std::span<const Result> results) {
  Tally tally;
  for (const Result& result : results) {
    switch (standing_of(result)) {
      case Standing::as_expected: ++tally.as_expected; break;
      case Standing::unexpected: ++tally.unexpected; break;
      case Standing::inconclusive: ++tally.inconclusive; break;
    }
    tally.seconds += result.seconds;
  }
  return tally;
}

}  // namespace aqs::check
