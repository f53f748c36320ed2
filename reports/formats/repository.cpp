#include "reports/formats/repository.hpp"

namespace aqs::check {

namespace fs = std::filesystem;

Repository::Repository() : working_directory_(fs::current_path()), root_(working_directory_) {
  std::error_code unreadable;
  for (fs::path folder = root_; folder.has_relative_path(); folder = folder.parent_path()) {
    if (fs::exists(folder / ".git", unreadable)) {
      root_ = folder;
      break;
    }
  }
}

std::optional<fs::path> Repository::find(const std::string& file) const {
  for (const fs::path& base : {working_directory_, root_}) {
    std::error_code missing;
    fs::path path = fs::canonical(base / file, missing);
    if (!missing && fs::is_regular_file(path, missing)) return path;
  }
  return std::nullopt;
}

std::optional<fs::path> Repository::relative(const std::string& file) const {
  const std::optional<fs::path> found = find(file);
  if (!found) return std::nullopt;
  fs::path path = found->lexically_relative(root_);
  if (path.empty() || *path.begin() == "..") return std::nullopt;
  return path;
}

}  // namespace aqs::check
