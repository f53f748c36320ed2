#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "checker/cli/commands.hpp"
#include "checker/cli/options.hpp"
#include "checker/cli/output_file.hpp"
#include "checker/cli/trace_names.hpp"
#include "reports/results/result.hpp"
#include "reports/results/standing.hpp"

namespace aqs::check {

/// Gathers the results of `run`, `replay` or `audit`, and writes the files that were asked for.
/// It prints only what it could not write: each command words its own results. Once there is one,
/// Ctrl-C ends the searches and not the program.
class Reporter {
 public:
  /// Throws UsageError if an output cannot be written, would replace one of `inputs`, or is the
  /// same as another. `with` and `compiler` name the code that replaying a trace will need.
  Reporter(const OutputOptions& options, const std::vector<std::string>& inputs,
           std::vector<std::string> with = {}, CompilerOptions compiler = {});

  /// Names the scenarios of all the shards, so that no two of their traces share a file.
  void expect(std::span<const std::string> scenarios) { trace_names_.reserve(scenarios); }

  /// `saved_trace` is the content of a violation's trace file. If --save-trace keeps it, the
  /// result's `reproduce` becomes the command that replays it. Returns the result as recorded.
  const Result& add(Result result, const std::string& saved_trace = {},
                    const std::string& program = {});

  [[nodiscard]] std::span<const Result> results() const { return results_; }
  /// For what is known only once all have been added. There must be one.
  Result& last() { return results_.back(); }

  /// Writes the reports, and gives the exit code that the results call for.
  [[nodiscard]] ExitCode finish() const;

 private:
  using Renderer = std::string (*)(std::span<const Result>);
  struct Report {
    OutputFile file;
    Renderer render;
  };

  void keep_trace(Result& result, const std::string& content, const std::string& program);

  std::vector<Report> reports_;
  std::optional<OutputFile> trace_file_;
  std::optional<Standing> saved_;  // That of the result whose trace the one file holds.
  std::string expected_trace_;     // Written at the end, unless an unexpected one has come.
  std::string trace_folder_;
  TraceNames trace_names_;
  std::vector<std::string> with_;
  CompilerOptions compiler_;
  std::vector<Result> results_;
};

}  // namespace aqs::check
