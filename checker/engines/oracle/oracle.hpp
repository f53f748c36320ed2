#pragma once

#include <cstddef>
#include <set>
#include <string>

#include "models/runtime/program.hpp"
#include "reports/results/result.hpp"

namespace aqs::check::oracle {

struct Exploration {
  bool complete = false;
  std::size_t states = 0;
  std::set<Kind> kinds;  ///< Every violation in reach. `deadlock` stands for any hang.
  std::set<std::string> outcomes;
};

/// Tries every op of every thread in every state, under sequential consistency, and gives up
/// beyond `max_states`. It is the engines' referee, so it shares no code with them and has no
/// shortcut: each step runs the real code, and states are compared whole.
Exploration explore(Program& program, std::size_t max_states);

}  // namespace aqs::check::oracle
