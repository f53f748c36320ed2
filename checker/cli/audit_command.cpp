#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>

#include "checker/audit/classes.hpp"
#include "checker/audit/fixed_checks.hpp"
#include "checker/audit/generated_checks.hpp"
#include "checker/cli/command_line.hpp"
#include "checker/cli/commands.hpp"
#include "checker/cli/console.hpp"
#include "checker/cli/java_run.hpp"
#include "checker/cli/reporter.hpp"
#include "checker/cli/scenario_folder.hpp"
#include "checker/engines/common/budget.hpp"
#include "reports/results/names.hpp"
#include "reports/terminal/ink.hpp"
#include "reports/text/columns.hpp"
#include "reports/text/phrases.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kMarkWidth = 14;

void require_sense(const AuditOptions& options) {
  const ClientChoices& clients = options.clients;
  if (!options.terms.contract.empty()) {
    if (clients.pairs.empty() && clients.methods.empty()) return;
    throw UsageError("--method and --pair do not go with --contract, which says what is called");
  }
  if (options.terms.fair) throw UsageError("--fair needs --contract");
  if (options.engine == Engine::relacy) {
    throw UsageError(
        "the relacy engine runs only a contract's fixed checks, so it needs --contract");
  }
}

/// Prints an audit's checks as they are made, and then its findings.
class Checklist {
 public:
  explicit Checklist(const AuditOptions& options)
      : options_(options),
        folder_(options.out),
        reporter_(options.output, {options.header}, {options.header}, options.compiler),
        classes_({{options.header}, options.compiler.include_folders, options.compiler.definitions},
                 options.compiler.java) {}

  ExitCode execute() {
    try {
      prepare();
    } catch (const std::exception&) {
      // Ctrl-C reaches the compiler too.
      if (!stop_requested()) throw;
      reporter_.add(
          {.scenario = options_.class_name, .stop_reason = "interrupted while compiling"});
      return reporter_.finish();
    }
    const AuditTerms& terms = options_.terms;
    console::print(printable_line(fmt::format(
                       "{} in {}, {}", options_.class_name, options_.header,
                       terms.contract.empty()
                           ? "against what it does one call at a time"
                           : fmt::format("as a {}{}", terms.fair ? "fair " : "", terms.contract))) +
                   "\n\n");
    if (generated_) run_generated_checks();
    if (fixed_) run_fixed_checks();
    conclude();
    return reporter_.finish();
  }

 private:
  void prepare() {
    const ClientChoices& clients = options_.clients;
    const AuditTerms& terms = options_.terms;
    // A method that is not called need not even compile.
    WantedMethods wanted{.names = {clients.methods.begin(), clients.methods.end()},
                         .all = terms.contract.empty() && clients.methods.empty(),
                         .unwanted = {clients.skipped.begin(), clients.skipped.end()}};
    const AuditedClass& type = classes_.pin(options_.class_name, wanted);
    type_ = &type;
    if (type.is_java()) require_java_search(options_.search);
    if (!terms.contract.empty()) fixed_.emplace(type, terms);
    if (fixed_ && fixed_->is_exclusive_latch()) return;
    try {
      require_fit(type, terms);
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(fmt::format("{}: {}", options_.header, error.what()));
    }
    if (options_.engine != Engine::relacy)
      generated_.emplace(classes_, type, terms, clients, options_.depth);
  }

  void run_generated_checks() {
    for (std::size_t step = 0; step < generated_->step_count(); ++step) {
      if (!options_.shard.holds(position_++)) continue;
      const std::string name = generated_->name_of_step(step);
      if (stop_requested()) {
        add(not_started(name, name, Engine::states));
      } else {
        run_step(step, name);
      }
    }
    for (AuditOutcome& outcome : postponed_) add(std::move(outcome));
  }

  /// A release that returns a stale count would keep every race with it from being explored, and
  /// so hide a hang. Such a finding comes last, and the audit goes on without that result.
  void run_step(std::size_t step, const std::string& name) {
    for (std::size_t known = postponed_.size();; ++known) {
      generated_->run_step(
          step, console::with_progress(options_.search, name), [&](AuditOutcome outcome) {
            outcome.loose_result.empty() ? add(std::move(outcome))
                                         : postponed_.push_back(std::move(outcome));
          });
      if (postponed_.size() == known) return;
      AuditTerms terms = options_.terms;
      for (const AuditOutcome& outcome : postponed_)
        terms.ignored_results.insert(outcome.loose_result);
      generated_.emplace(classes_, *type_, terms, options_.clients, options_.depth);
    }
  }

  void run_fixed_checks() {
    for (const FixedChecks::Run& run : fixed_->plan()) {
      if (options_.engine.value_or(run.engine) != run.engine || !options_.shard.holds(position_++))
        continue;
      const std::string name = scenario_name(options_.terms.contract, run.check);
      if (is_broken_) {
        ++not_run_;
      } else {
        add(stop_requested() ? not_started(name, run.check.promise, run.engine)
                             : fixed_->run(run, console::with_progress(options_.search, name)));
      }
    }
  }

  static AuditOutcome not_started(const std::string& name, std::string_view promise,
                                  Engine engine) {
    return {std::string(promise), engine,
            Result{.scenario = name,
                   .title = std::string(promise),
                   .engine = engine,
                   .stop_reason = "not started: interrupted by a signal"}};
  }

  void add(AuditOutcome outcome) {
    if (!outcome.result) return show("[-] skipped", outcome, outcome.remark);
    outcome.result->file = options_.header;
    if (outcome.trace) keep_finding(*outcome.result);
    const Result& result =
        reporter_.add(*outcome.result, outcome.trace ? format_saved_trace(*outcome.trace) : "");
    const std::string size = fmt::format("{}{}", outcome.engine == Engine::relacy ? "relacy, " : "",
                                         counted(result.explored, unit_of(outcome.engine)));
    switch (result.verdict) {
      case Verdict::verified: return show("[x] verified", outcome, size);
      case Verdict::passed: return show("[~] passed", outcome, size);
      case Verdict::inconclusive: return show("[?] unfinished", outcome, result.stop_reason);
      case Verdict::violated:
        is_broken_ = true;
        return show("[!] VIOLATED", outcome, std::string(name_of(*result.kind)));
    }
  }

  void keep_finding(Result& result) {
    result.reproduce = command();
    // Nobody has asked for a file in a folder that cannot be written.
    if (result.client.empty() || (options_.out == "." && access(".", W_OK) != 0)) return;
    const std::string_view name = options_.class_name;
    const std::string stem =
        fmt::format("{}-{}", name.substr(name.find_last_of(":.$") + 1), name_of(*result.kind));
    result.client_file = folder_.save(stem, result.client).path;
    if (result.client_file.empty()) return;
    result.reproduce = CommandLine("run")
                           .operand(result.client_file)
                           .search(options_.search)
                           .code({options_.header}, options_.compiler)
                           .text();
  }

  static void show(std::string_view mark, const AuditOutcome& outcome, const std::string& detail) {
    console::print(fmt::format("  {} {} ({})\n", padded(mark, kMarkWidth), outcome.promise,
                               printable_line(detail)));
    if (outcome.result && !outcome.result->bounds.empty()) {
      console::print(paragraph(outcome.result->bounds, console::style(), kMarkWidth + 5, Ink::dim));
    }
  }

  void conclude() {
    const TextStyle style = console::style();
    for (const Result& result : reporter_.results()) {
      if (result.verdict == Verdict::violated) console::print('\n' + render_result(result, style));
    }
    if (generated_ && !reporter_.results().empty()) {
      Result& last = reporter_.last();
      last.notes = generated_->notes();
      if (!is_broken_) last.unreached = generated_->gaps();
      const std::string remarks = render_remarks(last, style);
      if (!remarks.empty()) console::print('\n' + remarks);
    }
    if (!is_broken_) console::print('\n' + render_summary(reporter_.results(), style));
    if (not_run_ != 0) {
      console::print(fmt::format("\n{} not run, since a promise is already broken.\n",
                                 counted(not_run_, "further checks")));
    }
  }

  [[nodiscard]] std::string command() const {
    CommandLine command("audit");
    command.operand(options_.header).option("--class", options_.class_name);
    if (!options_.terms.contract.empty()) command.option("--contract", options_.terms.contract);
    if (options_.terms.fair) command.flag("--fair");
    const ClientChoices& clients = options_.clients;
    for (const auto& values : clients.constructions)
      command.option("--new", fmt::format("({})", fmt::join(values, ",")));
    for (const std::string& name : clients.methods) command.option("--method", name);
    for (const std::string& name : clients.skipped) command.option("--skip", name);
    for (const auto& [take, give] : clients.pairs)
      command.option("--pair", fmt::format("{}:{}", take, give));
    if (options_.depth != kDefaultDepth) command.option("--depth", std::to_string(options_.depth));
    return command.search(options_.search).code({}, options_.compiler).text();
  }

  const AuditOptions& options_;
  ScenarioFolder folder_;
  Reporter reporter_;
  UserClasses classes_;
  std::optional<GeneratedChecks> generated_;
  const AuditedClass* type_ = nullptr;
  std::vector<AuditOutcome> postponed_;
  std::optional<FixedChecks> fixed_;
  std::size_t position_ = 0;
  bool is_broken_ = false;
  std::size_t not_run_ = 0;
};

}  // namespace

ExitCode audit_command(const AuditOptions& options) {
  require_sense(options);
  return Checklist(options).execute();
}

}  // namespace aqs::check
