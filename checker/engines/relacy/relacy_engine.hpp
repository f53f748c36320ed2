#pragma once

#include <cstdint>
#include <optional>

#include "checker/engines/common/search.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check {

/// How a search is cut into tasks. These are counts, not times, so that every run splits alike.
struct RelacyTuning {
  std::uint64_t ops_per_task = 1'000'000;   ///< Some hundredths of a second.
  std::optional<std::uint64_t> most_tasks;  ///< A search that needs more is inconclusive.
};

/// Explores `program` on Relacy, under C++ memory orders, with the search that `options` names.
/// The work is done in child processes, and the findings do not depend on how many there are.
/// Throws Refused if the program cannot be checked.
SearchResult search_relacy(Program& program, const SearchOptions& options,
                           const RelacyTuning& tuning = {});

}  // namespace aqs::check
