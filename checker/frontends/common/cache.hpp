#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace aqs::check {

/// 32 hexadecimal digits that stand for `bytes`.
std::string digest(std::string_view bytes);

/// Compiled code, kept in $AQS_CACHE_DIR, $XDG_CACHE_HOME/aqs or ~/.cache/aqs until it has long
/// been unused. A cache that cannot be read or written is simply empty. Processes may share one.
class Cache {
 public:
  Cache();

  /// The file of that key and kind, such as "plugin", which then counts as used.
  [[nodiscard]] std::optional<std::filesystem::path> find(std::string_view key,
                                                          std::string_view kind) const;
  /// Others see the whole file or none of it.
  void keep(std::string_view key, std::string_view kind, std::string_view bytes) const;

 private:
  std::optional<std::filesystem::path> folder_;
};

}  // namespace aqs::check
