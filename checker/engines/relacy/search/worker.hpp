#pragma once

#include "checker/engines/common/search.hpp"
#include "checker/engines/relacy/binding/thread_code.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check::relacy {

/// Carries out the tasks that arrive on `socket` and reports on each, until one is not clean or the
/// other side closes. The process is of no further use to Relacy afterwards.
void serve_tasks(Program& program, const SearchOptions& options, Reductions reductions, int socket);

}  // namespace aqs::check::relacy
