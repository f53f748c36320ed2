#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "checker/audit/advice.hpp"
#include "checker/audit/classes.hpp"
#include "checker/audit/fixed_checks.hpp"
#include "checker/cli/command_line.hpp"
#include "checker/cli/commands.hpp"
#include "checker/cli/console.hpp"
#include "checker/cli/reporter.hpp"
#include "checker/driver/saved_trace.hpp"
#include "checker/frontends/jvm/java_program.hpp"
#include "models/faults/fault.hpp"
#include "scenarios/input/text.hpp"
#include "scenarios/interpreter/bind.hpp"

namespace aqs::check {
namespace {

Scenario scenario_of(const SavedTrace& saved, const std::string& file) {
  if (saved.java) return {};
  if (saved.text.empty()) {
    throw InputError({file}, "a C++ test saved this trace, and only that test can replay it");
  }
  try {
    return parse_scenario(saved.text, saved.file);
  } catch (const InputError& error) {
    throw InputError({file}, fmt::format("line {} of the scenario in this trace: {}",
                                         error.place().line, error.cause()));
  }
}

Fault fault_of(const SavedTrace& saved, const std::string& file) {
  if (saved.fault.empty()) return Fault::none;
  if (const std::optional<Fault> fault = find_fault(saved.fault)) return *fault;
  throw InputError({file}, fmt::format("this version has no fault '{}'", saved.fault));
}

void require_header(const Scenario& scenario, const std::string& file) {
  const auto custom = std::ranges::find_if(
      scenario.objects, [](const auto& object) { return !object.class_name.empty() && !object.class_name.starts_with("java."); });
  if (custom == scenario.objects.end()) return;
  throw InputError({file}, fmt::format("this trace needs the class {}: name its header or its Java code with --with",
                                       custom->class_name));
}

}  // namespace

ExitCode replay_command(const ReplayCommandOptions& options) {
  const std::string file = input_name(options.trace);
  const SavedTrace saved = parse_saved_trace(read_input(options.trace), file);
  const Scenario scenario = scenario_of(saved, file);
  if (options.with.empty() && options.compiler.java.class_path.empty()) {
    if (saved.java)
      throw InputError({file}, fmt::format("this trace needs the program {}: name its code with --with", saved.java->main_class));
    require_header(scenario, file);
  }

  std::vector<std::string> inputs = options.with;
  inputs.push_back(options.trace);
  Reporter reporter(options.output, inputs, options.with, options.compiler);

  UserClasses classes(
      {options.with, options.compiler.include_folders, options.compiler.definitions}, options.compiler.java);
  if (saved.audit) classes.monitor_as({saved.audit->contract, saved.audit->fair}, check_of(saved));
  const std::unique_ptr<Program> program =
      saved.java ? std::make_unique<jvm::JavaProgram>(classes.java().code(), saved.java->main_class, saved.java->carriers)
                 : bind_scenario(scenario, {.fault = fault_of(saved, file), .custom = &classes});
  CheckResult checked =
      replay_saved(*program, saved, {{{saved.file, saved.text}}, options.stop_at});
  Result& result = checked.result;
  result.scenario = saved.scenario;
  result.title = scenario.title;
  if (saved.audit) add_advice(result, {saved.audit->contract, saved.audit->fair});
  if (scenario.audit) add_advice(result, scenario.audit->terms);

  std::string trace;
  if (result.verdict == Verdict::violated) {
    SavedTrace refreshed = save_trace(checked, saved.file, saved.text);
    refreshed.audit = saved.audit;
    refreshed.java = saved.java;
    trace = format_saved_trace(refreshed);
    result.reproduce =
        CommandLine("replay").operand(options.trace).code(options.with, options.compiler).text();
  }
  console::print(render_result(reporter.add(std::move(result), trace), console::style()));
  return reporter.finish();
}

}  // namespace aqs::check
