#pragma once

#include <string>
#include <string_view>

namespace aqs::check {

/// A file that is written whole or not at all. The path "-" is standard output.
class OutputFile {
 public:
  /// Throws UsageError if `path` cannot be written, so make it before any long work. Its folder
  /// must exist. For "-", it turns console::print to standard error.
  explicit OutputFile(std::string path);

  /// Replaces the file, or else leaves it as it was, reports the loss and returns false.
  bool write(std::string_view content) const;

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// Writes a file whose name was not known before the work, and makes its folder. It does not throw.
bool write_in_folder(const std::string& path, std::string_view content);

/// Makes a folder and its parents if they are missing. Throws UsageError unless it is writable.
void make_folder(const std::string& path);

}  // namespace aqs::check
