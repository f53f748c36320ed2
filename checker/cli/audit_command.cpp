#include <fmt/format.h>

#include <algorithm>

#include "checker/audit/audit.hpp"
#include "checker/cli/command_line.hpp"
#include "checker/cli/commands.hpp"
#include "checker/cli/console.hpp"
#include "checker/cli/reporter.hpp"
#include "checker/engines/common/budget.hpp"
#include "reports/results/names.hpp"
#include "reports/text/columns.hpp"
#include "reports/text/phrases.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kMarkWidth = 14;

/// Prints a contract's promises as they are checked, and stops at the first that is broken.
class Checklist {
 public:
  explicit Checklist(const AuditOptions& options)
      : options_(options),
        reporter_(options.output, {options.header}, {options.header}, options.compiler) {}

  ExitCode execute() {
    std::optional<Audit> audit;
    try {
      audit.emplace(
          UserCode{
              {options_.header}, options_.compiler.include_folders, options_.compiler.definitions},
          AuditOrigin{options_.class_name, options_.contract, options_.fair});
    } catch (const std::exception&) {
      // Ctrl-C reaches the compiler too.
      if (!stop_requested()) throw;
      reporter_.add({.scenario = options_.contract, .stop_reason = "interrupted while compiling"});
      return reporter_.finish();
    }
    console::print(
        printable_line(fmt::format("{} in {}, as a {}{}", options_.class_name, options_.header,
                                   options_.fair ? "fair " : "", options_.contract)) +
        "\n\n");
    std::size_t position = 0;
    for (const AuditRun& run : audit->plan()) {
      if (options_.engine.value_or(run.engine) != run.engine) continue;
      if (options_.shard.holds(position++)) check_and_show(*audit, run);
    }
    const TextStyle style = console::style();
    console::print('\n' + (broken_ ? render_result(*broken_, style)
                                   : render_summary(reporter_.results(), style)));
    if (not_run_ != 0) {
      console::print(fmt::format("\n{} not run, since a promise is already broken.\n",
                                 counted(not_run_, "further checks")));
    }
    return reporter_.finish();
  }

 private:
  void check_and_show(Audit& audit, const AuditRun& run) {
    if (broken_) {
      ++not_run_;
      return;
    }
    AuditOutcome outcome = outcome_of(audit, run);
    if (!outcome.result) return show("[-] skipped", run, outcome.reason);
    outcome.result->file = options_.header;
    if (outcome.trace) outcome.result->reproduce = command();
    const Result& result = reporter_.add(std::move(*outcome.result),
                                         outcome.trace ? format_saved_trace(*outcome.trace) : "");
    const std::string size = fmt::format("{}{}", run.engine == Engine::relacy ? "relacy, " : "",
                                         counted(result.explored, unit_of(run.engine)));
    switch (result.verdict) {
      case Verdict::verified: return show("[x] verified", run, size);
      case Verdict::passed: return show("[~] passed", run, size);
      case Verdict::inconclusive: return show("[?] unfinished", run, result.stop_reason);
      case Verdict::violated:
        broken_ = result;
        return show("[!] VIOLATED", run, std::string(name_of(*result.kind)));
    }
  }

  AuditOutcome outcome_of(Audit& audit, const AuditRun& run) const {
    const std::string name = scenario_name(options_.contract, run.check);
    if (!stop_requested()) return audit.run(run, console::with_progress(options_.search, name));
    return {.result = Result{.scenario = name,
                             .title = std::string(run.check.promise),
                             .engine = run.engine,
                             .stop_reason = "not started: interrupted by a signal"}};
  }

  static void show(std::string_view mark, const AuditRun& run, const std::string& detail) {
    console::print(fmt::format("  {} {} ({})\n", padded(mark, kMarkWidth), run.check.promise,
                               printable_line(detail)));
  }

  [[nodiscard]] std::string command() const {
    CommandLine command("audit");
    command.operand(options_.header).option("--class", options_.class_name);
    command.option("--contract", options_.contract);
    if (options_.fair) command.flag("--fair");
    return command.search(options_.search).code({}, options_.compiler).text();
  }

  const AuditOptions& options_;
  Reporter reporter_;
  std::optional<Result> broken_;
  std::size_t not_run_ = 0;
};

}  // namespace

ExitCode audit_command(const AuditOptions& options) { return Checklist(options).execute(); }

}  // namespace aqs::check
