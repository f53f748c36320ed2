#pragma once

#include <optional>
#include <random>
#include <vector>

#include "checker/engines/states/search/state_set.hpp"
#include "checker/engines/states/search/walk.hpp"

namespace aqs::check::states {

/// What a DepthSearch needs from whoever runs it.
class SearchHost {
 public:
  /// Called every few hundred steps, with the number of states that have been added to the set
  /// since the last call. The set may grow, or the search may be ended by an exception.
  virtual void checkpoint(std::uint64_t added) = 0;
  /// Returns whether the missing edge is there now. If not, the search leaves that step out.
  virtual bool resolve(MissingEdge missing) = 0;
  /// Returns true to take over a state, which the search then does not enter.
  virtual bool claims(StateView /*state*/, const Fingerprint& /*fingerprint*/) { return false; }

 protected:
  ~SearchHost() = default;
};

/// One worker's search for strongly connected components (Tarjan, 1972). Workers take successors
/// in different orders and share only the states whose components are complete, as in Renault,
/// Duret-Lutz, Kordon and Poitrenaud, "Parallel Explicit Model Checking for Generalized Büchi
/// Automata" (2015), but without their union-find: a component here is a spin, and small.
class DepthSearch {
 public:
  /// Seed 0 lets each thread run for as long as it can; any other shuffles.
  DepthSearch(const Automaton& automaton, StateSet& finished, SearchHost& host, unsigned seed);

  /// Searches all that `root` leads to, or up to a violation, and then gives the way from `root`.
  std::optional<Path> explore(StateView root);
  /// Reports the states that no checkpoint has been told of.
  void flush();

  /// The states that it has entered and not yet added to the set.
  [[nodiscard]] std::size_t open_count() const { return open_.size(); }
  [[nodiscard]] Walker& walker() { return walker_; }

 private:
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};
  static constexpr std::size_t kRecentCount = std::size_t{1} << 14;
  static constexpr std::size_t kChainCount = std::size_t{1} << 12;

  /// A state in a list of values, and how it was reached.
  struct Entry {
    Fingerprint fingerprint;
    std::size_t offset = 0;
    std::uint32_t size = 0;
    std::uint32_t chain = kNone;  ///< The next open state with the same hash.
    Choice choice;
    Slot mover = 0;  ///< The slot that the chosen thread has now.
  };
  struct Frame {
    std::uint32_t index = 0;  ///< In `open_`.
    std::uint32_t lowest = 0;
    std::size_t first_successor = 0;
    bool cyclic = false;
  };

  std::optional<Path> enter(Entry entry, StateView state);
  std::optional<Path> leave();
  [[nodiscard]] std::uint32_t find_open(const Fingerprint& fingerprint) const;
  [[nodiscard]] Path path_here() const;
  Fingerprint& recent_place(const Fingerprint& state) { return recent_[state.high % kRecentCount]; }
  void rechain();
  void tick();

  StateSet& finished_;
  SearchHost& host_;
  Walker walker_;
  std::optional<std::minstd_rand> shuffle_;
  std::uint64_t added_ = 0;
  std::uint32_t ticks_ = 0;

  // Most successors were finished a moment ago. These stay in the processor's cache.
  std::vector<Fingerprint> recent_;
  std::vector<Frame> frames_;
  std::vector<Entry> open_;  // Entered, and in no complete component yet.
  std::vector<ValueId> open_values_;
  std::vector<std::uint32_t> chains_;
  std::vector<Entry> waiting_;  // Successors of the frames, yet to be looked at.
  std::vector<ValueId> waiting_values_;
};

}  // namespace aqs::check::states
