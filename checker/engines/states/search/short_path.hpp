#pragma once

#include <functional>
#include <optional>

#include "checker/engines/states/search/walk.hpp"

namespace aqs::check::states {

struct ShortPathOptions {
  std::size_t most_states = 0;
  std::optional<Fingerprint> goal;  ///< A state that counts as a violation.
  /// Returns whether the missing edge is there now. If not, that step is left out.
  std::function<bool(MissingEdge)> resolve;
  std::function<void()> poll;
};

struct ShortPath {
  std::optional<Path> path;
  bool reached_goal = false;
  std::size_t states = 0;
};

/// The way to a violation with the fewest preemptions, and of those the fewest transitions.
/// Most bugs need few (Musuvathi and Qadeer, "Iterative Context Bounding", 2007), so it finds them
/// early, and such a schedule is the easiest to read. It does not see livelocks by itself.
ShortPath find_short_path(const Automaton& automaton, const ShortPathOptions& options);

}  // namespace aqs::check::states
