#pragma once

#include <functional>
#include <optional>
#include <span>

#include "checker/engines/states/search/walk.hpp"

namespace aqs::check::states {

/// Looks for a livelock among `members`, a strongly connected component of the canonical states:
/// a cycle without progress in which each thread either moves or is at some point unable to.
/// Or for a dead end: see Settings::must_end.
/// The path starts at the first member. `poll` is called now and then.
std::optional<Path> find_fair_cycle(Walker& walker, std::span<const StateView> members,
                                    const std::function<void()>& poll);

}  // namespace aqs::check::states
