#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aqs::check {

/// The bytes of a regular file, if it can be read.
std::optional<std::string> file_bytes(const std::filesystem::path& path);
/// Makes the folders that lead to `path` too. Throws std::runtime_error.
void write_file(const std::filesystem::path& path, std::string_view bytes);
std::vector<std::string_view> lines_of(std::string_view text);

/// A new private folder, removed with all that it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace aqs::check
