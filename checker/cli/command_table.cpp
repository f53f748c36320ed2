#include "checker/cli/command_table.hpp"

#include <limits>
#include <memory>

#include "checker/cli/common_parameters.hpp"
#include "checker/cli/completion.hpp"
#include "checker/cli/console.hpp"
#include "checker/cli/manual.hpp"
#include "checker/cli/option_values.hpp"
#include "models/faults/fault.hpp"
#include "scenarios/clients/contract.hpp"

namespace aqs::check {
namespace {

Parameters concatenated(std::initializer_list<Parameters> groups) {
  Parameters all;
  for (const Parameters& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

Parameter fault_parameter(std::optional<Fault>& fault) {
  Parameter parameter{"--fault", "NAME", "Seed a fault in the algorithm; `list` shows them",
                      [&fault](const std::string& name) { fault = find_fault(name); }};
  for (const FaultInfo& info : all_faults()) parameter.choices.push_back(info.name);
  return parameter;
}

Command run() {
  const auto options = std::make_shared<RunOptions>();
  return {
      "run",
      "Check scenarios, or a Java program",
      concatenated({
          {list_parameter("", "SCENARIO",
                          "A file, folder, Java program, or built-in name or topic; none is all",
                          options->inputs),
           fault_parameter(options->fault), shard_parameter(options->shard)},
          search_parameters(options->engine, options->search),
          {with_parameter(options->with)},
          compiler_parameters(options->compiler),
          output_parameters(options->output),
          {flag_parameter("--coverage", "Show which of the core's shared accesses were reached",
                          options->search.coverage)},
      }),
      {"run", "run Main.java", "run propagate --fault no-propagate --html report.html",
       "run tests/ --shard 1/4 --time-limit 5m --junit results.xml"},
      [options] {
        settle_search(options->engine, options->search);
        return run_command(*options);
      }};
}

Command list() {
  const auto options = std::make_shared<ListOptions>();
  return {"list",
          "Show the catalogue, the faults and the contracts",
          {list_parameter("", "WORD", "Show only entries that mention it, such as a bug number",
                          options->words),
           flag_parameter("--names", "Print only the scenarios' names", options->names_only)},
          {"list", "list 6801020"},
          [options] { return list_command(*options); }};
}

Command replay() {
  const auto options = std::make_shared<ReplayCommandOptions>();
  const Parameter stop_at{"--stop-at", "STEP", "Under a debugger, stop just before this step",
                          [&step = options->stop_at](const std::string& text) {
                            step = parse_count(text, 1, std::numeric_limits<int>::max());
                          }};
  return {"replay",
          "Run one saved schedule again",
          concatenated({
              {required(text_parameter("", "TRACE", "A file from --save-trace", options->trace)),
               stop_at, with_parameter(options->with),
               flag_parameter("--on-jvm",
                              "Then run the Java code natively, forcing the schedule on a real JVM",
                              options->on_jvm)},
              compiler_parameters(options->compiler),
              output_parameters(options->output),
          }),
          {"replay hang.trace", "replay gate.trace --with gate.hpp --html report.html"},
          [options] { return replay_command(*options); }};
}

Command audit() {
  const auto options = std::make_shared<AuditOptions>();
  Parameter contract =
      text_parameter("--contract", "KIND", "mutex, reentrant-mutex, rwlock, semaphore or latch",
                     options->terms.contract);
  for (const ContractInfo& info : all_contracts()) contract.choices.push_back(info.name);
  return {
      "audit",
      "Explore the clients of a class of yours, with or without a contract",
      concatenated({
          {required(text_parameter("", "INPUT",
                                   "A header, or a .java, .class, .jar or folder of classes",
                                   options->header)),
           required(text_parameter("--class", "NAME",
                                   "A class template over the Layer, or a Java class",
                                   options->class_name)),
           contract,
           flag_parameter("--fair", "It must also serve in queue order", options->terms.fair)},
          client_parameters(options->clients, options->depth),
          {text_parameter("--out", "FOLDER", "Where to write findings as scenarios (default: here)",
                          options->out),
           shard_parameter(options->shard)},
          compiler_parameters(options->compiler),
          search_parameters(options->engine, options->search),
          output_parameters(options->output),
      }),
      {"audit gate.hpp --class Gate", "audit limit.hpp --class Limit --new 1 --pair enter:leave",
       "audit pool.jar --class org.example.Pool",
       "audit pool.hpp --class db::Pool --contract semaphore --fair -I include"},
      [options] {
        settle_search(options->engine, options->search);
        return audit_command(*options);
      }};
}

Command diagnose() {
  const auto options = std::make_shared<DiagnoseOptions>();
  return {"diagnose",
          "Explain a thread dump, and write scenarios that reproduce it",
          {required(list_parameter("", "DUMP", "Dumps of one process; - is standard input",
                                   options->dumps)),
           text_parameter("--out", "FOLDER", "Where to write the scenarios (default: here)",
                          options->out),
           text_parameter("--json", "FILE", "Write the findings as JSON; - is standard output",
                          options->json)},
          {"diagnose threads.txt --out hang/", "diagnose first.txt second.txt"},
          [options] { return diagnose_command(*options); }};
}

Command generate() {
  const auto what = std::make_shared<std::string>();
  Parameter operand = required(text_parameter("", "WHAT", "bash, zsh or man", *what));
  operand.choices = {"bash", "zsh", "man"};
  return {"generate",
          "Print a shell's completion script, or the man page",
          {operand},
          {"generate bash"},
          [what] {
            const std::vector<Command> commands = command_table();
            console::print(*what == "man"    ? render_manual(commands)
                           : *what == "bash" ? render_bash_completion(commands)
                                             : render_zsh_completion(commands));
            return ExitCode::ok;
          }};
}

}  // namespace

std::vector<Command> command_table() {
  return {run(), list(), replay(), audit(), diagnose(), generate()};
}

}  // namespace aqs::check
