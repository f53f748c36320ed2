#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace aqs::check {

/// The checkout that holds the working directory, or that directory if there is none.
class Repository {
 public:
  Repository();

  [[nodiscard]] const std::filesystem::path& root() const { return root_; }

  /// The absolute path of a file that a trace names, if it is on this machine. The library's own
  /// files are named from the root of its repository, all others from the working directory.
  [[nodiscard]] std::optional<std::filesystem::path> find(const std::string& file) const;
  /// The same file's path from the root, if it is inside.
  [[nodiscard]] std::optional<std::filesystem::path> relative(const std::string& file) const;

 private:
  std::filesystem::path working_directory_;
  std::filesystem::path root_;
};

}  // namespace aqs::check
