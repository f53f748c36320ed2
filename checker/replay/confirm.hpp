#pragma once

// The violations that no single move shows.

#include <optional>
#include <span>
#include <string>

#include "checker/explain/heap_snapshot.hpp"
#include "checker/replay/replayer.hpp"

namespace aqs::check {

/// Why the replayer's threads are not hung, if they are not.
std::optional<std::string> why_not_hung(const Replayer& replayer);

/// Whether `sleeper`, woken at the end of `moves` and run alone, acquires in the call it slept in.
/// `end` is the heap there. Nodes on which no thread waits any more do not count against it.
bool could_acquire(Program& program, std::span<const Move> moves, const HeapSnapshot& end,
                   ThreadIndex sleeper);

/// Why `cycle`, which the replayer has just run, is no livelock, if it is none. Runs it many times.
std::optional<std::string> why_no_livelock(Replayer& replayer, std::span<const Move> cycle);

}  // namespace aqs::check
