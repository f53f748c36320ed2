#pragma once

// What every engine takes and gives. An engine finds a schedule; running that again on the plain
// code (checker/replay) names the violation and makes the trace.

#include <array>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "checker/engines/common/schedule.hpp"
#include "models/runtime/program.hpp"
#include "reports/results/result.hpp"

namespace aqs::check {

enum class RelacySearch : std::uint8_t { dpor, full, bounded, random };

struct Progress {
  std::uint64_t explored = 0;
  double seconds = 0;
  std::uint64_t bytes = 0;
};

struct SearchOptions {
  Engine engine = Engine::states;
  std::optional<MemoryModel> memory_model;  ///< For the states engine; by default the program's.
  unsigned jobs = 0;                        ///< 0 is one for each core.
  bool reductions = true;
  bool coverage = false;
  std::optional<std::chrono::duration<double>> time_limit;
  std::optional<std::uint64_t> memory_limit;  ///< In bytes; by default a share of the machine's.
  /// Called a few times a second, by one thread at a time.
  std::function<void(const Progress&)> on_progress;

  RelacySearch search = RelacySearch::dpor;
  unsigned bound = 2;
  std::uint64_t runs = 100'000;
  std::uint64_t seed = 1;
  bool relacy_history = false;
};

inline MemoryModel memory_model_of(const Program& program, const SearchOptions& options) {
  if (program.settings().races_are_legal) return MemoryModel::sc;
  return options.memory_model.value_or(program.settings().memory_model);
}

/// Two files, each with a line.
using RacingLines = std::array<std::pair<std::string, std::uint32_t>, 2>;

struct SearchResult {
  Verdict verdict = Verdict::inconclusive;
  Schedule schedule;  ///< When violated.
  /// Why the program would have been refused, had there been no violation. It is refused after all
  /// if the plain code does not show that.
  std::string deferred_refusal;
  std::string stop_reason;  ///< When inconclusive.
  std::uint64_t explored = 0;
  std::uint64_t peak_bytes = 0;
  std::optional<double> collision_chance;
  std::string memory_model;
  std::optional<RacingLines> weak_race;  ///< Why sequential consistency may not be all.
  std::set<std::string> racing_fields;   ///< If races are legal.
  std::vector<std::string> assumptions;  ///< The engine's own; the program's are added later.
  std::set<std::string> outcomes;        ///< The texts of the `outcome` ops that were reached.
  std::set<ReachedAccess> coverage;
  std::string engine_history;
  std::vector<RankShare> ranks;
};

}  // namespace aqs::check
