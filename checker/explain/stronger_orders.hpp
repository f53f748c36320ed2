#pragma once

#include "checker/explain/trace_builder.hpp"

namespace aqs::check {

/// If the run needs weak orders, adds to its trace the least that would forbid it.
void explain_stronger_orders(TraceBuilder& builder);

}  // namespace aqs::check
