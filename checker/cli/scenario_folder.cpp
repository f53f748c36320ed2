#include "checker/cli/scenario_folder.hpp"

#include <algorithm>
#include <fstream>
#include <iterator>

#include "checker/cli/commands.hpp"
#include "checker/cli/output_file.hpp"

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

}  // namespace

ScenarioFolder::ScenarioFolder(const std::string& folder) : folder_(folder == "." ? "" : folder) {
  std::error_code error;
  if (fs::exists(folder, error) && !fs::is_directory(folder, error)) {
    throw UsageError(folder + ": --out needs a folder, and this is not one");
  }
}

ScenarioFolder::Saved ScenarioFolder::save(std::string_view stem, const std::string& content) {
  for (std::string spared;;) {
    const std::size_t number = ++names_tried_[std::string(stem)];
    const std::string suffix = number == 1 ? ".aqs" : "-" + std::to_string(number) + ".aqs";
    const fs::path path = folder_ / (std::string(stem) + suffix);
    std::error_code error;
    if (!fs::exists(fs::symlink_status(path, error))) {
      return write_in_folder(path, content) ? Saved{path, spared} : Saved{};
    }
    if (has_content(path, content)) return {path, spared};
    if (spared.empty()) spared = path;
  }
}

}  // namespace aqs::check
