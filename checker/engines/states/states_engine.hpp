#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <set>

#include "checker/engines/common/search.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check {

/// How much effort goes into the engine's shortcuts. Only the last two can change a verdict. Tests
/// set the counts to 0, so that small programs take the paths that large ones do.
struct StatesTuning {
  /// Random runs that teach the compiler what values to expect.
  std::size_t warm_up_walks = 200;
  /// States given to a first search that tries few preemptions first.
  std::size_t first_look_states = 20'000;
  /// States given to shortening the path to a violation that the full search found.
  std::size_t shortening_states = 2'000'000;
  /// States given to a search without reductions, where preparing those would take long.
  std::size_t small_search_states = 200'000;
  /// Skips the searches that find out which cells are racy.
  bool all_cells_racy = false;
  /// Takes each node's construction to happen before all its uses, to see what such a race leads
  /// to.
  bool orders_births = false;
  /// With more than this to do, the search is inconclusive. A state is about 1, on any machine.
  std::uint64_t most_work = std::numeric_limits<std::uint64_t>::max();
};

/// Explores every behaviour of `program` under sequential consistency or RC11, remembering the
/// states that it has seen. Throws Refused if the program cannot be checked.
SearchResult search_states(Program& program, const SearchOptions& options,
                           const StatesTuning& tuning = {});

namespace states {
struct Compilation;
}

/// Searches one program under one referee after another, and compiles its threads only once.
class StatesSession {
 public:
  struct Findings {
    SearchResult result;  ///< Its schedule may be long, and depends on chance unless `jobs` is 1.
    std::uint64_t work = 0;
    std::uint64_t search_work = 0;  ///< The part that a later search would have to do again.
    bool is_too_large = false;  ///< Whether it is inconclusive for needing more work than allowed.
    std::set<BlockId> reached;
    std::set<BlockId> contended;  ///< Those reached while another thread's call was running.
  };

  explicit StatesSession(Program& program);
  ~StatesSession();

  /// Only the options' limits and `jobs` may differ between searches. Throws Refused.
  Findings search(const SearchOptions& options, std::uint64_t most_work);

 private:
  std::unique_ptr<states::Compilation> compilation_;
};

}  // namespace aqs::check
