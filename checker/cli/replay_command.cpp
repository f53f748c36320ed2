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
#include "checker/on_jvm/on_jvm.hpp"
#include "models/faults/fault.hpp"
#include "reports/text/printable.hpp"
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
  const auto custom = std::ranges::find_if(scenario.objects, [](const auto& object) {
    return !object.class_name.empty() && !object.class_name.starts_with("java.");
  });
  if (custom == scenario.objects.end()) return;
  throw InputError(
      {file},
      fmt::format("this trace needs the class {}: name its header or its Java code with --with",
                  custom->class_name));
}

UserClasses classes_of(const ReplayCommandOptions& options) {
  return UserClasses({options.with, options.compiler.include_folders, options.compiler.definitions},
                     options.compiler.java);
}

std::unique_ptr<Program> program_of(const SavedTrace& saved, const Scenario& scenario,
                                    const std::string& file, UserClasses& classes,
                                    jvm::Observer* observer = nullptr) {
  if (saved.java)
    return std::make_unique<jvm::JavaProgram>(
        classes.java().code(), saved.java->main_class,
        jvm::ThreadNeeds{saved.java->carriers, saved.java->locks_threads}, observer);
  if (observer != nullptr) classes.java().observe(observer);
  if (saved.audit) classes.monitor_as({saved.audit->contract, saved.audit->fair}, check_of(saved));
  return bind_scenario(scenario, {.fault = fault_of(saved, file), .custom = &classes});
}

void print_jvm_run(const JvmRun& run) {
  console::print(run.confirms ? "\n  Confirmed on a real JVM:\n"
                              : "\n  A real JVM did not confirm this:\n");
  for (const std::string& line : run.lines) console::print("    " + printable_line(line) + "\n");
}

}  // namespace

ExitCode replay_command(const ReplayCommandOptions& options) {
  const std::string file = input_name(options.trace);
  const SavedTrace saved = parse_saved_trace(read_input(options.trace), file);
  const Scenario scenario = scenario_of(saved, file);
  if (options.with.empty() && options.compiler.java.class_path.empty()) {
    if (saved.java)
      throw InputError({file},
                       fmt::format("this trace needs the program {}: name its code with --with",
                                   saved.java->main_class));
    require_header(scenario, file);
  }

  std::vector<std::string> inputs = options.with;
  inputs.push_back(options.trace);
  Reporter reporter(options.output, inputs, options.with, options.compiler);

  if (options.on_jvm && options.compiler.java.queue == JavaQueue::core)
    throw UsageError("a JVM has only its own queue, so --on-jvm does not go with --queue core");
  UserClasses classes = classes_of(options);
  const std::unique_ptr<Program> program = program_of(saved, scenario, file, classes);
  if (options.on_jvm && !program->settings().races_are_legal)
    throw UsageError("--on-jvm is for a trace of Java code");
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
  console::print(render_result(reporter.add(result, trace), console::style()));
  if (options.on_jvm && result.verdict == Verdict::violated) {
    // The plan must see the code from its first instruction, so it gets a machine of its own.
    jvm::Plan plan;
    UserClasses observed = classes_of(options);
    const std::unique_ptr<Program> again = program_of(saved, scenario, file, observed, &plan);
    plan.follow(*again, checked.recording.schedule, *result.kind);
    Result& reported = reporter.last();
    reported.on_jvm = jvm::run_on_jvm(
        observed.java().code(),
        saved.java ? static_cast<jvm::JavaProgram&>(*again).vm() : observed.java().vm(), plan,
        saved.java ? saved.java->main_class : "");
    print_jvm_run(*reported.on_jvm);
  }
  const ExitCode code = reporter.finish();
  const std::optional<JvmRun>& on_jvm = reporter.results().back().on_jvm;
  return on_jvm && !on_jvm->confirms ? ExitCode::inconclusive : code;
}

}  // namespace aqs::check
