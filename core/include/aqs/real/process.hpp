#pragma once

// All of the library's static storage. A process must have one copy of it, however many of its
// shared libraries include these headers, so each `T` must be AQS_PROCESS_WIDE too. The CMake
// target makes an executable export this namespace to the plugins that it loads.

#include "aqs/visibility.hpp"

namespace aqs::process {

template <class T>
AQS_PROCESS_WIDE inline constinit T global{};

/// `T` has no destructor, so reaching it needs no guard, and it outlives other `thread_local`s.
template <class T>
AQS_PROCESS_WIDE inline constinit thread_local T local{};

}  // namespace aqs::process
