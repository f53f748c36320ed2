#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "reports/results/trace.hpp"

namespace aqs::check {

enum class Verdict : std::uint8_t { verified, passed, violated, inconclusive };

enum class Engine : std::uint8_t { states, relacy };

enum class Kind : std::uint8_t {
  lost_wakeup,
  deadlock,
  livelock,
  contract,
  invariant,
  assertion,
  exception,
  data_race,
  memory,
};

/// A shared access that a search performed. A compare-and-set counts once for each outcome.
struct ReachedAccess {
  enum class Outcome : std::uint8_t { performed, swapped, failed };

  std::string file;
  int line = 0;
  int column = 0;
  Outcome outcome = Outcome::performed;

  auto operator<=>(const ReachedAccess&) const = default;
};

/// A line of an audited class, and how much of it no client reached.
struct CoverageGap {
  enum class Extent : std::uint8_t { whole_line, branch, under_contention };

  SourceLine source;
  Extent extent = Extent::whole_line;
};

/// One process's part of a search that several shared under MPI.
struct RankShare {
  std::uint64_t states = 0;
  std::uint64_t bytes_sent = 0;
};

/// What a real JVM did when it was made to follow a trace.
struct JvmRun {
  bool confirms = false;
  std::vector<std::string> lines;
};

/// What checking one scenario showed.
struct Result {
  std::string scenario;
  std::string title;
  std::string file;  ///< Empty for a built-in scenario.
  std::string fault;
  std::optional<Kind> expected;

  Engine engine = Engine::states;
  std::string search;  ///< The relacy engine's search.
  Verdict verdict = Verdict::inconclusive;
  std::optional<Kind> kind;    ///< Only when violated.
  std::optional<Trace> trace;  ///< Only when violated.
  std::string stop_reason;     ///< Only when inconclusive.

  std::string memory_model;
  /// Two lines that race, where a weak access keeps the verdict from holding under RC11.
  std::vector<SourceLine> weak_race;
  std::set<std::string> racing_fields;  ///< Java's plain fields that were seen to race.
  std::vector<std::string> assumptions;
  std::uint64_t explored = 0;  ///< States, or the relacy engine's complete executions.
  double seconds = 0;
  std::uint64_t peak_bytes = 0;
  std::optional<double> collision_chance;  ///< That two states were taken for one.
  std::vector<RankShare> ranks;

  std::string reproduce;       ///< The command that shows this violation again.
  std::string engine_history;  ///< Relacy's own account, when asked for.
  std::set<ReachedAccess> coverage;
  std::optional<JvmRun> on_jvm;

  // Of an audit.
  std::string bounds;       ///< The objects and the calls of the generated clients that it covers.
  std::string client;       ///< The scenario that shows a generated client's violation.
  std::string client_file;  ///< Where that was written.
  std::vector<CoverageGap> unreached;  ///< Only in its last result, and for all of them.
  std::vector<std::string> notes;      ///< The same.
};

}  // namespace aqs::check
