#pragma once

#include <functional>
#include <vector>

#include "checker/engines/states/automaton.hpp"

namespace aqs::check::states {

struct Minimized {
  Automaton automaton;
  std::vector<LocalStateId> class_of;  ///< For each local state of the original.
};

/// Which equal accesses to tell apart by their lines. A race on a weak cell is reported by its
/// lines.
enum class Sites : bool { of_weak_cells, all };

/// Drops the registers that are never used again, and merges local states that behave alike,
/// whichever threads they belong to. That removes what stale stack slots added, and lets threads
/// with different pasts be symmetric once their futures are the same.
Minimized minimize(const Automaton& original, Sites sites, const std::function<void()>& poll);
/// The original as it is, each local state a class of its own.
Minimized unmerged(const Automaton& original);

}  // namespace aqs::check::states
