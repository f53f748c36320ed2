#pragma once

// Only the mutated copy of the tree has this, in front of the core.

namespace aqs::check {
struct Op;
}

/// Whether $AQS_MUTANT selects this mutant. Also marks it as reached in the file $AQS_REACHED.
bool aqs_mutant(int number);

/// Performs `op` as the selected mutant would.
unsigned long aqs_perform_mutated(aqs::check::Op& op);
