#pragma once

#include "reports/results/result.hpp"

namespace aqs::check {

/// Points the trace of a violated audit at the user's line that is most likely wrong, and makes its
/// explanation say what the hook should have done.
void add_advice(Result& result);

}  // namespace aqs::check
