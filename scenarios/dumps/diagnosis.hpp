#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/dumps/dump.hpp"
#include "scenarios/dumps/reproducer.hpp"

namespace aqs::check::dumps {

enum class Hang : std::uint8_t {
  lock_cycle,
  unowned_lock,
  leaked_lock,
  read_to_write_upgrade,
  readers_behind_writer,
  unreleased_latch,
  unreleased_semaphore,
  unsignalled_condition,
  incomplete_barrier,
  endless_wait,
};

/// As in reports and file names, such as "lock-cycle".
std::string_view name_of(Hang kind);

/// A thread's part in a finding.
struct Party {
  std::size_t thread = 0;           ///< Indexes Dump::threads.
  std::string name;                 ///< As the dump has it.
  std::string doing;                ///< A sentence that starts with the quoted name.
  std::vector<std::string> frames;  ///< The innermost few of the user's own.
};

/// Sentences and frames are safe to print. Names are not.
struct Finding {
  Hang kind = Hang::lock_cycle;
  bool certain = false;
  std::string summary;
  std::vector<Party> parties;
  std::vector<std::string> blocked;  ///< The names of the threads that wait for the parties.
  std::vector<std::string> remarks;
  std::string to_settle;  ///< For a hypothesis: what would confirm or refute it.
  Reproducer reproducer;

  std::size_t dump = 0;     ///< The one that shows it.
  std::size_t seen_in = 1;  ///< How many dumps in a row show some party in the same wait.
};

struct DumpSummary {
  std::string file;
  Form form = Form::hotspot;
  std::size_t threads = 0;
  bool cut_short = false;
};

struct Diagnosis {
  std::vector<DumpSummary> dumps;
  std::vector<Finding> findings;      ///< The certain ones first.
  std::vector<std::string> warnings;  ///< What the dumps cannot show.
  std::vector<std::string> notes;     ///< Waits that are no finding, and why not.

  /// Whether the lack of a finding means nothing, as the last dump breaks off.
  [[nodiscard]] bool inconclusive() const { return findings.empty() && dumps.back().cut_short; }
};

/// `dumps` is not empty, and has the oldest first.
Diagnosis diagnose(std::span<const Dump> dumps);

}  // namespace aqs::check::dumps
