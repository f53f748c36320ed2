#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <map>
#include <memory>

#include "checker/audit/advice.hpp"
#include "checker/audit/classes.hpp"
#include "checker/cli/command_line.hpp"
#include "checker/cli/commands.hpp"
#include "checker/cli/console.hpp"
#include "checker/cli/java_run.hpp"
#include "checker/cli/reporter.hpp"
#include "checker/cli/selection.hpp"
#include "checker/driver/check.hpp"
#include "checker/driver/coverage.hpp"
#include "checker/driver/saved_trace.hpp"
#include "checker/engines/common/budget.hpp"
#include "models/faults/fault.hpp"
#include "reports/results/names.hpp"
#include "reports/text/columns.hpp"
#include "reports/text/printable.hpp"
#include "scenarios/input/input_error.hpp"
#include "scenarios/interpreter/bind.hpp"

namespace aqs::check {
namespace {

constexpr std::size_t kWidestName = 44;

std::vector<Selected> part_of(std::vector<Selected> all, Shard shard) {
  std::vector<Selected> part;
  for (std::size_t position = 0; position < all.size(); ++position) {
    if (shard.holds(position)) part.push_back(std::move(all[position]));
  }
  return part;
}

std::vector<std::string> files_read(const RunOptions& options, const std::vector<Selected>& all) {
  std::vector<std::string> files = options.with;
  for (const Selected& selected : all) {
    if (!selected.built_in) files.push_back(selected.operand);
  }
  return files;
}

/// Under RC11 it sees what otherwise only the relacy engine does.
bool states_engine_runs_all(const RunOptions& options) {
  return options.engine != Engine::relacy && options.search.memory_model == MemoryModel::rc11;
}

class Run {
 public:
  Run(const RunOptions& options, std::vector<Selected> all)
      : options_(options),
        reporter_(options.output, files_read(options, all), options.with, options.compiler),
        is_list_(all.size() > 1) {
    std::vector<std::string> names;
    names.reserve(all.size());
    for (const Selected& selected : all) names.push_back(selected.name);
    reporter_.expect(names);
    list_ = part_of(std::move(all), options.shard);
    // Classes are compiled only when a scenario needs them, which a wrong path must not await.
    for (const std::string& header : options.with) {
      if (access(header.c_str(), R_OK) != 0) throw InputError({header}, std::strerror(errno));
    }
    classes_ = std::make_unique<UserClasses>(
        UserCode{options.with, options.compiler.include_folders, options.compiler.definitions},
        options.compiler.java);
    for (const Selected& selected : list_) {
      // A class that does not fit is a mistake in the input, to be found before any search.
      if (selected.is_java) {
        programs_.try_emplace(selected.operand, selected.operand, options.with,
                              options.compiler.java);
      }
      if (selected.is_java || program_of(selected)->settings().races_are_legal)
        require_java_search(options.search);
      name_width_ = std::max(name_width_, display_width(printable_line(selected.name)));
    }
    name_width_ = is_list_ ? std::min(name_width_, kWidestName) : 0;
  }

  ExitCode execute() {
    for (const Selected& selected : list_) check_and_show(selected);
    if (options_.search.coverage) show_coverage();
    if (is_list_ || list_.empty()) {
      console::print('\n' + render_summary(reporter_.results(), console::style()));
    }
    const ExitCode code = reporter_.finish();
    return any_refused_ ? ExitCode::bad_input : code;
  }

 private:
  [[nodiscard]] std::unique_ptr<Program> program_of(const Selected& selected) const {
    return bind_scenario(selected.scenario, {.fault = options_.fault, .custom = classes_.get()});
  }

  /// Whatever goes wrong with one scenario, the others are still checked and reported.
  CheckResult search(const Selected& selected, const SearchOptions& search) {
    CheckResult unsearched;
    unsearched.result.engine = search.engine;
    unsearched.result.stop_reason = "not started: interrupted by a signal";
    if (stop_requested()) return unsearched;
    try {
      const SearchOptions shown = console::with_progress(search, selected.name);
      if (selected.is_java) return programs_.at(selected.operand).check(shown);
      return check(*program_of(selected), shown,
                   {{selected.scenario.file, selected.scenario.text}});
    } catch (const std::bad_alloc&) {
      unsearched.result.stop_reason = "the machine ran out of memory";
    } catch (const std::exception& error) {
      any_refused_ = true;
      unsearched.result.stop_reason = fmt::format("cannot be checked: {}", error.what());
      console::print_error(
          fmt::format("{}: {}\n", selected.scenario.file, unsearched.result.stop_reason));
    }
    return unsearched;
  }

  [[nodiscard]] std::string command_for(const Selected& selected,
                                        const SearchOptions& search) const {
    CommandLine command("run");
    command.operand(selected.operand);
    if (options_.fault) command.option("--fault", name_of(*options_.fault));
    return command.search(search).code(options_.with, options_.compiler).text();
  }

  void check_and_show(const Selected& selected) {
    const Scenario& scenario = selected.scenario;
    SearchOptions options = options_.search;
    options.engine = states_engine_runs_all(options_) ? Engine::states : selected.engine;
    CheckResult checked = search(selected, options);

    Result& result = checked.result;
    result.scenario = selected.name;
    result.title = scenario.title;
    if (scenario.audit) add_advice(result, scenario.audit->terms);
    result.file = selected.built_in ? "" : scenario.file;
    result.fault = name_of(options_.fault.value_or(scenario.settings.fault));
    if (scenario.expect) result.expected = parse_kind(*scenario.expect);
    if (result.verdict == Verdict::violated || standing_of(result) == Standing::unexpected) {
      result.reproduce = command_for(selected, options);
    }
    std::string trace;
    if (result.verdict == Verdict::violated && !options_.output.save_trace.empty()) {
      SavedTrace saved = save_trace(checked, scenario.file, scenario.text);
      if (selected.is_java) saved.java = programs_.at(selected.operand).origin();
      trace = format_saved_trace(saved);
    }
    show(reporter_.add(std::move(result), trace, selected.is_java ? selected.operand : ""));
  }

  void show(const Result& result) const {
    const TextStyle style = console::style();
    console::print(render_headline(result, style, name_width_));
    if (!is_list_ || options_.output.verbose || standing_of(result) == Standing::unexpected) {
      console::print(render_details(result, style) + (is_list_ ? "\n" : ""));
    }
  }

  void show_coverage() const {
    std::set<ReachedAccess> reached;
    for (const Result& result : reporter_.results()) {
      reached.insert(result.coverage.begin(), result.coverage.end());
    }
    console::print('\n' + format_coverage(core_coverage(reached)));
  }

  const RunOptions& options_;
  Reporter reporter_;
  bool is_list_;
  std::vector<Selected> list_;
  std::unique_ptr<CustomProvider> classes_;
  std::map<std::string, JavaRun> programs_;
  std::size_t name_width_ = 0;
  bool any_refused_ = false;
};

}  // namespace

ExitCode run_command(const RunOptions& options) {
  const auto wanted = states_engine_runs_all(options) ? std::nullopt : options.engine;
  return Run(options, select_scenarios(options.inputs, wanted)).execute();
}

}  // namespace aqs::check
