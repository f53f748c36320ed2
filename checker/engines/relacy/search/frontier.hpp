#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "checker/engines/relacy/search/search.hpp"

namespace aqs::check::relacy {

/// The parts of a search that nobody has begun.
class Frontier {
 public:
  /// For each decision of a task's prefix, the ways that have been made into tasks. Tasks that pass
  /// through one fork share its entry.
  using Claims = std::vector<std::shared_ptr<Ways>>;

  struct Piece {
    Task task;
    Claims claims;
  };

  Frontier(const SearchOptions& options, std::uint64_t ops_per_task);

  std::optional<Piece> take();
  /// Adds the ways that are wanted, and not yet claimed, along the path at which a task ended.
  void extend(Claims claims, Path path);

 private:
  struct ExploredPath {
    Path path;
    Claims claims;
  };
  struct Branch {
    std::shared_ptr<const ExploredPath> explored;
    std::size_t depth = 0;
    Decision decision;
  };

  std::uint64_t ops_per_task_;
  std::optional<std::uint64_t> runs_;  // Only in a random search.
  std::uint64_t runs_taken_ = 0;
  std::uint64_t tasks_taken_ = 0;
  std::vector<Branch> branches_;
};

}  // namespace aqs::check::relacy
