#include "checker/frontends/native/compile/plugin_cache.hpp"

#include <fmt/format.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <chrono>
#include <cstdlib>

#include "checker/frontends/common/files.hpp"

namespace aqs::check {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::days kKeptUnused{30};
constexpr std::string_view kPluginSuffix = ".aqs-plugin";
constexpr std::string_view kInputsSuffix = ".aqs-inputs";

std::string digest(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

std::optional<fs::path> configured_folder() {
  for (const auto& [variable, below] :
       {std::pair{"AQS_CACHE_DIR", "."}, {"XDG_CACHE_HOME", "aqs"}, {"HOME", ".cache/aqs"}}) {
    const char* value = std::getenv(variable);
    if (value != nullptr && *value != '\0') return fs::absolute(value) / below;
  }
  return std::nullopt;
}

void publish(const fs::path& path, std::string_view bytes) {
  const fs::path draft = fmt::format("{}.{}{}", path.string(), getpid(), kPluginSuffix);
  write_file(draft, bytes);
  fs::rename(draft, path);
}

void drop_unused(const fs::path& folder) {
  const auto limit = fs::file_time_type::clock::now() - kKeptUnused;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const fs::path suffix = entry.path().extension();
    if ((suffix == kPluginSuffix || suffix == kInputsSuffix) && entry.last_write_time() < limit) {
      fs::remove(entry.path());
    }
  }
}

}  // namespace

PluginCache::PluginCache(std::string_view recipe)
    : folder_(configured_folder()), key_(digest(recipe)) {}

fs::path PluginCache::plugin_path(std::string_view input_list) const {
  std::string contents = key_;
  for (const std::string_view input : lines_of(input_list)) {
    const std::optional<std::string> bytes = file_bytes(input);
    contents += fmt::format("{} {}\n", input, bytes ? digest(*bytes) : "absent");
  }
  return *folder_ / digest(contents).append(kPluginSuffix);
}

std::optional<fs::path> PluginCache::find() const {
  if (!folder_) return std::nullopt;
  const fs::path list = *folder_ / std::string(key_).append(kInputsSuffix);
  const std::optional<std::string> inputs = file_bytes(list);
  if (!inputs) return std::nullopt;
  fs::path plugin = plugin_path(*inputs);
  std::error_code ignored;
  if (!fs::exists(plugin, ignored)) return std::nullopt;
  for (const fs::path& used : {list, plugin}) {
    fs::last_write_time(used, fs::file_time_type::clock::now(), ignored);
  }
  return plugin;
}

void PluginCache::keep(const fs::path& plugin, const std::vector<std::string>& inputs,
                       fs::file_time_type began) const {
  const std::optional<std::string> code = file_bytes(plugin);
  if (!folder_ || !code) return;
  std::string list;
  for (const std::string& input : inputs) list += input + '\n';
  const fs::path place = plugin_path(list);
  for (const std::string& input : inputs) {
    std::error_code absent;
    if (fs::last_write_time(input, absent) >= began && !absent) return;
  }
  try {
    publish(place, *code);
    publish(*folder_ / std::string(key_).append(kInputsSuffix), list);
    drop_unused(*folder_);
  } catch (const std::runtime_error&) {
    return;  // The next run compiles again.
  }
}

}  // namespace aqs::check
