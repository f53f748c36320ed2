#pragma once

#include "checker/search/search.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check {

/// Explores `program` on Relacy, under C++ memory orders, with the search that `options` names.
/// The work is done in child processes, and the findings do not depend on how many there are.
/// Throws Refused if the program cannot be checked.
Findings search_relacy(Program& program, const SearchOptions& options);

}  // namespace aqs::check
