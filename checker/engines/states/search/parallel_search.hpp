#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <set>
#include <vector>

#include "checker/engines/common/budget.hpp"
#include "checker/engines/states/search/state_set.hpp"
#include "checker/engines/states/search/walk.hpp"

namespace aqs::check::states {

/// What one pass over an automaton's states came to. It fills as the pass goes, so that the count
/// survives a CutShort. The pass was exhaustive if it found no violation and met no missing edge.
struct Pass {
  std::uint64_t states = 0;
  std::optional<Path> violation;
  std::set<MissingEdge> missing_edges;
  Doubts doubts;
  std::vector<bool> taken_edges;
  TakenBlocks taken_blocks;
  std::vector<RankShare> shares;
};

struct TooManyStates {};

struct PassOptions {
  unsigned workers = 1;
  std::size_t most_states = std::numeric_limits<std::size_t>::max();  ///< Then TooManyStates.
  bool record_edges = false;
  /// If set, it is asked to add each missing edge, while all other workers wait. It may throw.
  std::function<void(MissingEdge)> add_edge;
};

/// Searches every state with a DepthSearch on each worker. Throws CutShort.
void search_in_parallel(const Automaton& automaton, const PassOptions& options, Budget& budget,
                        Pass& pass);

/// Throws CutShort if the budget is spent.
void spend(Budget& budget, std::uint64_t explored);
/// Grows `set` as far as is wise and the budget allows, or throws CutShort.
void make_room(StateSet& set, Budget& budget, std::uint64_t explored);
/// How many states a pass may reach after its first missing edge. The more of them one finds, the
/// fewer passes there are.
constexpr std::uint64_t states_allowed_after_missing_edge(std::uint64_t states) {
  return states + states / 4 + 50'000;
}

}  // namespace aqs::check::states
