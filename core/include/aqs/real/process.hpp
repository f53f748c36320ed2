#pragma once

// All of the library's static storage. The linker may or may not merge one shared library's with
// another's. What must be the same for all is reached through real/shared_state.hpp.

#include "aqs/visibility.hpp"

namespace aqs::process {

template <class T>
AQS_PROCESS_WIDE inline constinit T global{};

/// `T` has no destructor, so reaching it needs no guard, and it outlives other `thread_local`s.
template <class T>
AQS_PROCESS_WIDE inline constinit thread_local T local{};

}  // namespace aqs::process
