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

  /// Replaces the file, or throws UsageError and leaves it as it was.
  void write(std::string_view content) const;

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// Makes a folder and its parents if they are missing. Throws UsageError unless it is writable.
void make_folder(const std::string& path);

}  // namespace aqs::check
