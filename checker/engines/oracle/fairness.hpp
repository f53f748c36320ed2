#pragma once

#include <bitset>
#include <cstddef>
#include <deque>
#include <vector>

#include "models/runtime/op.hpp"

namespace aqs::check::oracle {

/// A state, as far as livelocks go.
struct Vertex {
  struct Step {
    ThreadIndex thread = 0;
    std::size_t target = 0;
  };

  std::bitset<kMaxThreads> runnable;
  std::vector<Step> idle_steps;  ///< Those that are neither progress nor a spurious wake-up.
};

/// Whether idle steps can go on for ever without starving a thread that could always run.
bool has_fair_cycle(const std::deque<Vertex>& graph);

}  // namespace aqs::check::oracle
