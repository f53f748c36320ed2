#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checker/frontends/common/cache.hpp"

namespace aqs::check {

/// The compiled forms of one class, kept in the Cache.
class PluginCache {
 public:
  /// `recipe` is all that decides the result, apart from the contents of files.
  explicit PluginCache(std::string_view recipe);

  /// The plug-in that was made from the files as they are now.
  [[nodiscard]] std::optional<std::filesystem::path> find() const;
  /// `inputs` are the files that were read, and those whose appearance would change which are.
  /// Nothing is kept if one of them changed after `began`.
  void keep(const std::filesystem::path& plugin, const std::vector<std::string>& inputs,
            std::filesystem::file_time_type began) const;

 private:
  [[nodiscard]] std::string plugin_key(std::string_view input_list) const;

  Cache cache_;
  std::string key_;
};

}  // namespace aqs::check
