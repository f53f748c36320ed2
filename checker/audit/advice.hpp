#pragma once

#include "reports/results/result.hpp"
#include "scenarios/clients/battery.hpp"

namespace aqs::check {

/// Points the trace of a violated audit at the user's line that is most likely wrong, and makes its
/// explanation say what the hook should have done.
void add_advice(Result& result, const AuditCheck& check);

}  // namespace aqs::check
