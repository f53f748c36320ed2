#include "checker/frontends/jvm/inputs/source_search.hpp"

#include <vector>

#include "checker/frontends/jvm/inputs/class_names.hpp"

namespace aqs::check::jvm {

namespace fs = std::filesystem;

namespace {

/// Nearest first. The working directory is the empty path.
std::vector<fs::path> projects_above(const fs::path& folder) {
  std::vector<fs::path> projects;
  for (const fs::path& form : {folder, fs::current_path() / folder}) {
    for (fs::path above = form.lexically_normal(); above.has_relative_path();
         above = above.parent_path()) {
      if (above.filename() == "target" || above.filename() == "build")
        projects.push_back(above.parent_path());
    }
  }
  projects.emplace_back();
  return projects;
}

}  // namespace

std::optional<std::string> search_for_source(const ClassFile& file, const fs::path& beside) {
  const fs::path name = source_name_of(file);
  std::vector<fs::path> places = {beside / name.filename()};
  for (const fs::path& project : projects_above(beside)) {
    for (const char* tree : {"src/main/java", "src/test/java"})
      places.push_back(project / tree / name);
  }
  for (const fs::path& place : places) {
    std::error_code ignored;
    if (fs::is_regular_file(place, ignored)) return place.string();
  }
  return std::nullopt;
}

}  // namespace aqs::check::jvm
