#include "checker/engines/relacy/search/frontier.hpp"

#include <algorithm>
#include <utility>

namespace aqs::check::relacy {
namespace {

constexpr std::uint64_t kRunsPerTask = 2'000;

}  // namespace

Frontier::Frontier(const SearchOptions& options, std::uint64_t ops_per_task)
    : ops_per_task_(ops_per_task) {
  if (options.search == RelacySearch::random) runs_ = options.runs;
}

std::optional<Frontier::Piece> Frontier::take() {
  Piece piece{.task = {.ops = ops_per_task_}};
  if (runs_) {
    piece.task.first_run = runs_taken_;
    piece.task.runs = std::min(kRunsPerTask, *runs_ - runs_taken_);
    runs_taken_ += piece.task.runs;
    if (piece.task.runs == 0) return std::nullopt;
  } else if (tasks_taken_ != 0) {
    if (branches_.empty()) return std::nullopt;
    const Branch& branch = branches_.back();
    for (std::size_t depth = 0; depth <= branch.depth; ++depth) {
      piece.claims.push_back(branch.explored->claims[depth]);
      piece.task.prefix.push_back(depth < branch.depth ? branch.explored->path[depth]
                                                       : branch.decision);
      piece.task.prefix.back().wanted = *piece.claims.back();
    }
    branches_.pop_back();
  }
  ++tasks_taken_;
  return piece;
}

void Frontier::extend(Claims claims, Path path) {
  for (std::size_t depth = claims.size(); depth < path.size(); ++depth) {
    claims.push_back(std::make_shared<Ways>(path[depth].earlier | only(path[depth].taken)));
  }
  const auto explored =
      std::make_shared<const ExploredPath>(ExploredPath{std::move(path), std::move(claims)});
  for (std::size_t depth = 0; depth < explored->path.size(); ++depth) {
    Ways& claimed = *explored->claims[depth];
    Decision decision = explored->path[depth];
    while (const Ways left = decision.wanted & ~claimed) {
      decision.taken = first_of(left);
      decision.earlier = std::exchange(claimed, claimed | only(decision.taken));
      branches_.push_back({explored, depth, decision});
    }
  }
}

}  // namespace aqs::check::relacy
