#pragma once

#include <compare>
#include <set>

#include "checker/engines/states/automaton.hpp"

namespace aqs::check::states {

/// An access and a write to its cell that nothing orders, of which at least one is weak.
struct WeakRace {
  LocalStateId access = kFinished;
  LocalStateId write = kFinished;
  /// If the access only looks: what it would see before the write, and after it.
  ValueId before = kDead;
  ValueId after = kDead;

  auto operator<=>(const WeakRace&) const = default;
};

/// What a search has seen that is no violation, but keeps it from proving all that it might.
struct Doubts {
  std::set<WeakRace> races;
  std::size_t capped_steps = 0;  ///< Left out, since their history would be too long.

  void add(const Doubts& other) {
    races.insert(other.races.begin(), other.races.end());
    capped_steps += other.capped_steps;
  }
};

class HistoryTooLong : public CutShort {
 public:
  HistoryTooLong()
      : CutShort(
            "under weak memory, threads can fall more than 64 stores or 128 accesses behind, as "
            "when a loop keeps writing what another thread may yet use") {}
};

}  // namespace aqs::check::states
