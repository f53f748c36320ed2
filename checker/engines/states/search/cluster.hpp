#pragma once

#include <cstdint>

#include "checker/engines/common/budget.hpp"
#include "checker/engines/states/search/parallel_search.hpp"

namespace aqs::check::states {

/// Other processes that can share a pass with this one. They need only the automaton.
class Cluster {
 public:
  enum class Report : std::uint8_t { clean, violated };

  /// Fills in the states and missing edges of `pass`. Throws CutShort if any process was cut short.
  virtual Report search(const Automaton& automaton, Budget& budget, Pass& pass) = 0;

 protected:
  ~Cluster() = default;
};

/// The cluster that this process leads, or null.
inline Cluster*& current_cluster() {
  static Cluster* cluster = nullptr;
  return cluster;
}

}  // namespace aqs::check::states
