#include <algorithm>
#include <filesystem>
#include <iterator>
#include <optional>
#include <string>
#include <vector>

#include "checker/cli/command_line.hpp"
#include "checker/cli/commands.hpp"
#include "checker/cli/console.hpp"
#include "checker/cli/output_file.hpp"
#include "checker/cli/scenario_folder.hpp"
#include "scenarios/dumps/output.hpp"
#include "scenarios/input/text.hpp"

namespace aqs::check {
namespace {

namespace fs = std::filesystem;

dumps::SavedScenario save(const dumps::Finding& finding, ScenarioFolder& folder) {
  const auto [path, spared] = folder.save(name_of(finding.kind), dumps::write_scenario(finding));
  if (path.empty()) return {.command = "(its scenario was not written)"};
  return {.path = path, .command = CommandLine("run").operand(path).text(), .spared = spared};
}

void check_paths(const DiagnoseOptions& options) {
  std::error_code error;
  for (const std::string& dump : options.dumps) {
    if (dump != "-" && fs::equivalent(dump, options.json, error)) {
      throw UsageError(dump + ": --json would overwrite this dump");
    }
  }
}

}  // namespace

ExitCode diagnose_command(const DiagnoseOptions& options) {
  ScenarioFolder folder(options.out);
  check_paths(options);
  std::optional<OutputFile> json;
  if (!options.json.empty()) json.emplace(options.json);

  std::vector<dumps::Dump> all;
  for (const std::string& path : options.dumps) {
    std::ranges::move(dumps::read_dumps(read_input(path), input_name(path)),
                      std::back_inserter(all));
  }
  const dumps::Diagnosis diagnosis = dumps::diagnose(all);

  std::vector<dumps::SavedScenario> saved;
  saved.reserve(diagnosis.findings.size());
  for (const dumps::Finding& finding : diagnosis.findings) saved.push_back(save(finding, folder));

  console::print(dumps::render_text(diagnosis, saved));
  if (json) json->write(dumps::render_json(diagnosis, saved));
  if (diagnosis.inconclusive()) return ExitCode::inconclusive;
  return diagnosis.findings.empty() ? ExitCode::ok : ExitCode::unexpected;
}

}  // namespace aqs::check
