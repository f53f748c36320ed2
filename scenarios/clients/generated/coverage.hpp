#pragma once

#include <set>
#include <span>
#include <vector>

#include "reports/results/result.hpp"
#include "scenarios/clients/audited_class.hpp"

namespace aqs::check {

/// What clients have reached of a class.
struct BlockCoverage {
  std::set<BlockId> reached;
  std::set<BlockId> contended;  ///< While another thread's call was running.

  /// The lines that they have not reached in every way, in order. These lack their text.
  [[nodiscard]] std::vector<CoverageGap> gaps(std::span<const CodeBlock> blocks) const;
};

}  // namespace aqs::check
