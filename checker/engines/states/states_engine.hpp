#pragma once

#include <cstddef>

#include "checker/engines/common/search.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check {

/// How much effort goes into the engine's shortcuts. None of it can change a verdict. Tests set
/// the counts to 0, so that small programs take the paths that large ones do.
struct StatesTuning {
  /// Random runs that teach the compiler what values to expect.
  std::size_t warm_up_walks = 200;
  /// States given to a first search that tries few preemptions first.
  std::size_t first_look_states = 20'000;
  /// States given to shortening the path to a violation that the full search found.
  std::size_t shortening_states = 2'000'000;
  /// States given to a search without reductions, where preparing those would take long.
  std::size_t small_search_states = 200'000;
  /// Skips the searches that find out which cells are racy.
  bool all_cells_racy = false;
};

/// Explores every behaviour of `program` under sequential consistency or RC11, remembering the
/// states that it has seen. Throws Refused if the program cannot be checked.
SearchResult search_states(Program& program, const SearchOptions& options,
                           const StatesTuning& tuning = {});

}  // namespace aqs::check
