#pragma once

#include "checker/engines/states/compile/compiler.hpp"

namespace aqs::check::states {

/// Whether a thread does the same for ever after `load`, whichever of two labels it sees there.
/// The value may linger in a dead stack slot, so the local states need not be the same. It may
/// compile more edges, and gives up with false.
bool goes_on_alike(Compiler& compiler, LocalStateId load, ValueId first, ValueId second);

}  // namespace aqs::check::states
