#pragma once

#include <string>

#include "reports/results/result.hpp"
#include "scenarios/objects/custom_class.hpp"

namespace aqs::check {

/// For a violation that an audit found: points `result` at the user's line that is most likely
/// wrong, and says what it should have done.
void add_advice(Result& result, const AuditTerms& terms);

/// The method in whose call the trace's culprit last ran. Empty if it never did.
std::string method_to_blame(const Trace& trace);

}  // namespace aqs::check
