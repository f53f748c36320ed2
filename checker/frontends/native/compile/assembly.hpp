#pragma once

// The plug-in passes through assembly text, which shows what instrumentation cannot.

#include <string>
#include <string_view>

namespace aqs::check {

/// Throws Refused, naming the line, if the code has instructions that touch state unseen: inline
/// assembly other than a spin hint, an atomic operation that is not instrumented, or a read of the
/// processor's clock or random numbers.
void refuse_opaque_instructions(std::string_view assembly);

/// `assembly` with the initialisers of globals left uncalled. Checked code may not use what
/// they would set, and so loading the plug-in runs none of the user's code.
std::string without_initialisers(std::string_view assembly);

}  // namespace aqs::check
