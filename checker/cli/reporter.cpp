#include "checker/cli/reporter.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <utility>

#include "checker/cli/command_line.hpp"
#include "checker/cli/console.hpp"
#include "checker/cli/signals.hpp"
#include "reports/formats/html.hpp"
#include "reports/formats/json.hpp"
#include "reports/formats/junit.hpp"
#include "reports/formats/sarif.hpp"

namespace aqs::check {
namespace {

namespace fs = std::filesystem;

/// Keeps one output from replacing another, or an input.
class PathClaims {
 public:
  explicit PathClaims(const std::vector<std::string>& inputs) {
    for (const std::string& input : inputs) {
      if (input != "-") uses_[identity_of(input)] = "an input";
    }
  }

  OutputFile claim(const std::string& path, std::string_view option) {
    OutputFile file(path);
    if (path == "/dev/null") return file;
    const auto [use, is_new] = uses_.emplace(identity_of(file.path()), fmt::format("{}", option));
    if (!is_new) {
      throw UsageError(fmt::format("{} cannot write {}: it is also {}{}", option,
                                   path == "-" ? "standard output" : path,
                                   use->second.starts_with('-') ? "given to " : "", use->second));
    }
    return file;
  }

 private:
  static fs::path identity_of(const std::string& path) {
    if (path == "-") return path;
    std::error_code error;
    const fs::path resolved = fs::weakly_canonical(fs::absolute(path), error);
    return error ? fs::path(path) : resolved;
  }

  std::map<fs::path, std::string> uses_;
};

}  // namespace

Reporter::Reporter(const OutputOptions& options, const std::vector<std::string>& inputs,
                   std::vector<std::string> with, CompilerOptions compiler)
    : with_(std::move(with)), compiler_(std::move(compiler)) {
  PathClaims claims(inputs);
  const auto want = [&](const std::string& path, std::string_view option, Renderer render) {
    if (!path.empty()) reports_.push_back({claims.claim(path, option), render});
  };
  want(options.json, "--json", render_json);
  want(options.junit, "--junit", render_junit);
  want(options.sarif, "--sarif", [](std::span<const Result> all) { return render_sarif(all); });
  want(options.html, "--html", render_html);

  const std::string& traces = options.save_trace;
  if (std::error_code error; traces.ends_with('/') || fs::is_directory(traces, error)) {
    make_folder(traces);
    trace_folder_ = traces;
  } else if (!traces.empty()) {
    trace_file_ = claims.claim(traces, "--save-trace");
  }
  stop_searches_on_signals();
}

const Result& Reporter::add(Result result, const std::string& saved_trace,
                            const std::string& program) {
  Result& kept = results_.emplace_back(std::move(result));
  if (!saved_trace.empty()) keep_trace(kept, saved_trace, program);
  return kept;
}

void Reporter::keep_trace(Result& result, const std::string& content, const std::string& program) {
  std::vector<std::string> with = with_;
  if (!program.empty()) with.insert(with.begin(), program);
  const auto offer_replay = [&](const std::string& path) {
    if (path == "-") return;
    result.reproduce = CommandLine("replay").operand(path).code(with, compiler_).text();
  };
  if (!trace_folder_.empty()) {
    const std::string path = fs::path(trace_folder_) / trace_names_.take(result.scenario);
    if (write_in_folder(path, content)) offer_replay(path);
    return;
  }
  // The one file gets the first unexpected violation, or failing that the first expected one.
  const Standing standing = standing_of(result);
  if (!trace_file_ || saved_ == standing || saved_ == Standing::unexpected) return;
  saved_ = standing;
  if (standing != Standing::unexpected) {
    expected_trace_ = content;
  } else if (trace_file_->write(content)) {
    offer_replay(trace_file_->path());
  }
}

ExitCode Reporter::finish() const {
  for (const Report& report : reports_) {
    try {
      report.file.write(report.render(results_));
    } catch (const std::exception& error) {
      console::report_loss(fmt::format("cannot write {}: {}", report.file.path(), error.what()));
    }
  }
  if (saved_ == Standing::as_expected) trace_file_->write(expected_trace_);

  const Tally tally = tally_of(results_);
  if (tally.unexpected > 0) return ExitCode::unexpected;
  return tally.inconclusive > 0 ? ExitCode::inconclusive : ExitCode::ok;
}

}  // namespace aqs::check
