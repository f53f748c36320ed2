#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "checker/cli/command_line.hpp"
#include "checker/cli/commands.hpp"
#include "checker/cli/console.hpp"
#include "checker/cli/output_file.hpp"
#include "scenarios/dumps/output.hpp"
#include "scenarios/input/text.hpp"

namespace aqs::check {
namespace {

namespace fs = std::filesystem;

bool has_content(const fs::path& path, const std::string& content) {
  std::error_code error;
  if (!fs::is_regular_file(path, error) || fs::file_size(path, error) != content.size())
    return false;
  std::ifstream file(path, std::ios::binary);
  return std::equal(content.begin(), content.end(), std::istreambuf_iterator<char>(file), {});
}

/// Names each scenario after its kind alone, and passes over files that hold anything else.
class ScenarioFolder {
 public:
  explicit ScenarioFolder(const std::string& folder) : folder_(folder == "." ? "" : folder) {}

  dumps::SavedScenario save(const dumps::Finding& finding) {
    const std::string content = dumps::write_scenario(finding);
    dumps::SavedScenario saved;
    while (saved.path.empty()) {
      const fs::path path = next_path(finding.kind);
      std::error_code error;
      if (!fs::exists(fs::symlink_status(path, error))) {
        if (!write_in_folder(path, content)) return {.command = "(its scenario was not written)"};
      } else if (!has_content(path, content)) {
        if (saved.spared.empty()) saved.spared = path;
        continue;
      }
      saved.path = path;
    }
    saved.command = CommandLine("run").operand(saved.path).text();
    return saved;
  }

 private:
  fs::path next_path(dumps::Hang kind) {
    const std::size_t number = ++names_tried_[kind];
    const std::string suffix = number == 1 ? ".aqs" : "-" + std::to_string(number) + ".aqs";
    return folder_ / (std::string(name_of(kind)) + suffix);
  }

  fs::path folder_;
  std::map<dumps::Hang, std::size_t> names_tried_;
};

void check_paths(const DiagnoseOptions& options) {
  std::error_code error;
  if (fs::exists(options.out, error) && !fs::is_directory(options.out, error)) {
    throw UsageError(options.out + ": --out needs a folder, and this is not one");
  }
  for (const std::string& dump : options.dumps) {
    if (dump != "-" && fs::equivalent(dump, options.json, error)) {
      throw UsageError(dump + ": --json would overwrite this dump");
    }
  }
}

}  // namespace

ExitCode diagnose_command(const DiagnoseOptions& options) {
  check_paths(options);
  std::optional<OutputFile> json;
  if (!options.json.empty()) json.emplace(options.json);

  std::vector<dumps::Dump> all;
  for (const std::string& path : options.dumps) {
    std::ranges::move(dumps::read_dumps(read_input(path), input_name(path)),
                      std::back_inserter(all));
  }
  const dumps::Diagnosis diagnosis = dumps::diagnose(all);

  ScenarioFolder folder(options.out);
  std::vector<dumps::SavedScenario> saved;
  saved.reserve(diagnosis.findings.size());
  for (const dumps::Finding& finding : diagnosis.findings) saved.push_back(folder.save(finding));

  console::print(dumps::render_text(diagnosis, saved));
  if (json) json->write(dumps::render_json(diagnosis, saved));
  if (diagnosis.inconclusive()) return ExitCode::inconclusive;
  return diagnosis.findings.empty() ? ExitCode::ok : ExitCode::unexpected;
}

}  // namespace aqs::check
