#pragma once

// RC11: Lahav, Vafeiadis, Kang, Hur and Dreyer, "Repairing Sequential Consistency in C/C++11"
// (PLDI 2017), with C++20's release sequences. A Graph has no cycle of reads-from and program order
// by construction, which is the fourth axiom.

#include <optional>
#include <string_view>

#include "checker/rc11/graph.hpp"
#include "checker/rc11/relation.hpp"

namespace aqs::check::rc11 {

struct Judgement {
  std::optional<std::string_view> broken_axiom;
  Relation happens_before;
};

Judgement judge(const Graph& graph);

}  // namespace aqs::check::rc11
