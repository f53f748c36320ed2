#pragma once

#include "checker/search/search.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check {

/// Explores every interleaving of `program` under sequential consistency, remembering the states
/// that it has seen. Throws Refused if the program cannot be checked.
Findings search_states(Program& program, const SearchOptions& options);

}  // namespace aqs::check
