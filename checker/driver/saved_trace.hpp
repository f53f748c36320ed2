#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "checker/driver/check.hpp"
#include "reports/results/result.hpp"

namespace aqs::check {

/// The audit that a trace came from. Its header is not here: only the command line names code.
struct AuditOrigin {
  std::string class_name;
  std::string contract;
  bool fair = false;

  bool operator==(const AuditOrigin&) const = default;
};

/// The Java program that a trace came from. Its code is not here either.
struct JavaOrigin {
  std::string main_class;
  // See jvm::ThreadNeeds.
  ThreadIndex carriers = 0;
  bool locks_threads = false;

  bool operator==(const JavaOrigin&) const = default;
};

/// All that is needed to see a violation again.
struct SavedTrace {
  std::string scenario;  ///< Its name.
  std::string file;      ///< What source lines call `text`. It is never opened.
  std::string text;      ///< The scenario itself; empty for a C++ test or a Java program.
  std::string fault;     ///< The fault that was in force, if any.
  Engine engine = Engine::states;
  Kind kind = Kind::assertion;
  std::optional<AuditOrigin> audit;
  std::optional<JavaOrigin> java;
  /// Identifies the library whose steps are recorded. Version 0.1.0 left it empty.
  std::string library;
  Recording recording;

  bool operator==(const SavedTrace&) const = default;
};

inline constexpr std::size_t kMaxTraceFileBytes = std::size_t{32} << 20;

/// The text is not a trace that this version can read. The message names the file and the cause.
class BadTraceFile : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// `checked` must be violated. `file` and `text` are what the scenario was parsed from.
SavedTrace save_trace(const CheckResult& checked, std::string file, std::string text);

/// The contents of a trace file.
std::string format_saved_trace(const SavedTrace& trace);
/// Reads UTF-8 `json`, which came from `file`. Throws BadTraceFile.
SavedTrace parse_saved_trace(std::string_view json, std::string_view file);

/// Runs `saved` on `program`, which the caller has made from its text and fault. The result is
/// violated, or else inconclusive with the step that no longer fits: it is never a pass. If the
/// schedule is another library's and does not fit, this searches for the same kind of violation.
CheckResult replay_saved(Program& program, const SavedTrace& saved, ExplainOptions options = {});

}  // namespace aqs::check
