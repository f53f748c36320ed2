#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "checker/engines/common/search.hpp"
#include "checker/engines/relacy/binding/scheduler.hpp"

namespace aqs::check::relacy {

/// One bit for each way to go at a fork.
using Ways = std::uint32_t;

/// A fork in the tree of executions, and the way taken.
struct Decision {
  std::uint8_t taken = 0;
  bool picks_thread = false;
  Ways offered = 0;
  Ways wanted = 0;   ///< Those that need exploring, as far as is known.
  Ways earlier = 0;  ///< Those that come before `taken` in the search's order.
};

using Path = std::vector<Decision>;

/// A piece of a search: all executions that begin with `prefix`, or a range of random runs.
struct Task {
  Path prefix;
  std::uint64_t first_run = 0;
  std::uint64_t runs = 0;
  /// After about this many ops the task is handed back unfinished. Random runs ignore it.
  std::uint64_t ops = 0;
};

/// Chooses the executions of one task after another.
class Search : public Scheduler {
 public:
  /// Prepares the task's first execution.
  virtual void take(const Task& task) = 0;
  /// Prepares the next one; false if the task has none left.
  virtual bool advance() = 0;
  /// Prepares the last one again.
  virtual void repeat() = 0;
  /// The last execution's decisions, with what is still wanted at each; after `advance` has
  /// returned false, the prefix's.
  [[nodiscard]] virtual Path path() const = 0;

  /// Whether the last execution only served to prepare those of the task.
  [[nodiscard]] virtual bool was_rehearsal() const { return false; }
  /// Whether the program failed to follow a path that it had taken before.
  [[nodiscard]] virtual bool diverged() const { return false; }
};

constexpr bool is_exhaustive(RelacySearch search) {
  return search == RelacySearch::dpor || search == RelacySearch::full;
}

std::unique_ptr<Search> make_dpor_search();
/// Relacy's own `full`, `bounded` or `random`.
std::unique_ptr<Search> make_stock_search(const SearchOptions& options);

}  // namespace aqs::check::relacy
