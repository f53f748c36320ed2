#pragma once

#include <cstddef>
#include <filesystem>
#include <string_view>

namespace aqs::check {

/// A regular file's bytes, read only as they are used. Threads and forked processes may share it.
class MappedFile {
 public:
  /// Throws std::runtime_error.
  explicit MappedFile(const std::filesystem::path& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] std::string_view bytes() const { return {static_cast<const char*>(start_), size_}; }

 private:
  void* start_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace aqs::check
