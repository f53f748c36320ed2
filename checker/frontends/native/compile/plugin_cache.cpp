#include "checker/frontends/native/compile/plugin_cache.hpp"

#include <fmt/format.h>

#include "checker/frontends/common/files.hpp"

namespace aqs::check {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kPluginKind = "plugin";
constexpr std::string_view kInputsKind = "inputs";

}  // namespace

PluginCache::PluginCache(std::string_view recipe) : key_(digest(recipe)) {}

std::string PluginCache::plugin_key(std::string_view input_list) const {
  std::string contents = key_;
  for (const std::string_view input : lines_of(input_list)) {
    const std::optional<std::string> bytes = file_bytes(input);
    contents += fmt::format("{} {}\n", input, bytes ? digest(*bytes) : "absent");
  }
  return digest(contents);
}

std::optional<fs::path> PluginCache::find() const {
  const std::optional<fs::path> list = cache_.find(key_, kInputsKind);
  const std::optional<std::string> inputs = list ? file_bytes(*list) : std::nullopt;
  return inputs ? cache_.find(plugin_key(*inputs), kPluginKind) : std::nullopt;
}

void PluginCache::keep(const fs::path& plugin, const std::vector<std::string>& inputs,
                       fs::file_time_type began) const {
  const std::optional<std::string> code = file_bytes(plugin);
  if (!code) return;
  std::string list;
  for (const std::string& input : inputs) list += input + '\n';
  const std::string key = plugin_key(list);
  for (const std::string& input : inputs) {
    std::error_code absent;
    if (fs::last_write_time(input, absent) >= began && !absent) return;
  }
  cache_.keep(key, kPluginKind, *code);
  cache_.keep(key_, kInputsKind, list);
}

}  // namespace aqs::check
