#pragma once

// The violations that no single move shows.

#include <optional>
#include <span>
#include <string>

#include "checker/explain/heap_snapshot.hpp"
#include "checker/replay/replayer.hpp"

namespace aqs::check {

/// Why the machine's threads are not hung, if they are not.
std::optional<std::string> why_not_hung(const Machine& machine);

/// Whether `sleeper`, woken at the end of `moves` and run alone, acquires in the call it slept in.
/// `end` is the scene there. Nodes on which no thread waits any more do not count against it.
bool could_acquire(Program& program, std::span<const Move> moves, const Scene& end,
                   ThreadIndex sleeper);

/// Why `cycle`, which the machine has just run, is no livelock, if it is none. Runs it many times.
std::optional<std::string> why_no_livelock(Machine& machine, std::span<const Move> cycle);

}  // namespace aqs::check
