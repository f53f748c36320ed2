#pragma once

#include <span>

#include "checker/engines/common/schedule.hpp"
#include "checker/explain/heap_snapshot.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check {

/// Tells a lost wake-up from a deadlock: whether `sleeper`, woken at the end of `moves` and run
/// alone, acquires in the call that it slept in. `end` is the heap there. Nodes on which no thread
/// waits any more do not count against it.
bool could_acquire(Program& program, std::span<const Move> moves, const HeapSnapshot& end,
                   ThreadIndex sleeper);

}  // namespace aqs::check
