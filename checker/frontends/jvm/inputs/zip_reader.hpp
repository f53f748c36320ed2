#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

struct zip;

namespace aqs::check::jvm {

/// A zip archive in memory, which must outlive it. Throws BadClassFile. Threads may share it.
class ZipReader {
 public:
  ZipReader(std::string_view bytes, std::string origin);

  [[nodiscard]] const std::string& origin() const { return origin_; }
  [[nodiscard]] std::uint64_t count() const;
  [[nodiscard]] std::string_view name(std::uint64_t index) const;
  /// "a.jar!/p/A.class".
  [[nodiscard]] std::string place(std::uint64_t index) const;
  /// Unpacks no more than a class file may hold, whatever the entry says of itself.
  [[nodiscard]] std::string read(std::uint64_t index) const;

 private:
  std::string origin_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  mutable std::mutex mutex_;
};

}  // namespace aqs::check::jvm
