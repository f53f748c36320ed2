#pragma once

// All of the library's static storage. A process must have one copy of it, however many of its
// shared libraries include these headers, so it is exported even under -fvisibility=hidden. The
// CMake target also makes an executable export this namespace to the plugins that it loads.

namespace aqs::process {

template <class T>
[[gnu::visibility("default")]] inline constinit T global{};

/// `T` has no destructor, so reaching it needs no guard, and it outlives other `thread_local`s.
template <class T>
[[gnu::visibility("default")]] inline constinit thread_local T local{};

}  // namespace aqs::process
