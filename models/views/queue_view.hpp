#pragma once

#include <span>
#include <string_view>

#include "models/runtime/descriptors.hpp"
#include "reports/results/trace.hpp"

namespace aqs::check {

/// What a queue algorithm declares about itself, beside the roles of its cells. Pictures,
/// explanations and the test for a lost wake-up know an algorithm only through this.
struct QueueView {
  /// For what an algorithm does not have.
  static constexpr Word kNoValue = ~Word{0};

  std::string_view algorithm;

  // Values of a node's status.
  Word cancelled = 0;
  Word on_condition = 0;
  Word wakes_successor = 0;
  /// The mode of a shared waiter.
  Word shared = 0;
  std::string_view shared_node{};  ///< Or the type of its node.

  std::string_view source_folder;     ///< Where the functions of `steps` are.
  std::string_view reclamation_file;  ///< Its reads are left out of traces.
  std::span<const AlgorithmStep> steps;
};

}  // namespace aqs::check
