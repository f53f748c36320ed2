#include "checker/explain/sources.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "models/views/jdk_view.hpp"
#include "reports/text/phrases.hpp"

namespace aqs::check {
namespace {

constexpr std::uintmax_t kMaxSourceBytes = std::uintmax_t{16} << 20;

/// Code that is compiled against an installed copy knows the library's files by other paths.
const EmbeddedFile* find_embedded(std::string_view file) {
  constexpr std::string_view kCorePrefix = "core/include";
  for (const EmbeddedFile& source : library_sources()) {
    std::string_view ending = source.path;
    if (ending.starts_with(kCorePrefix)) ending.remove_prefix(kCorePrefix.size());
    if (file.ends_with(ending)) return &source;
  }
  return nullptr;
}

std::string read_from_disk(const std::filesystem::path& path) {
  std::error_code not_a_file;
  if (std::filesystem::file_size(path, not_a_file) > kMaxSourceBytes || not_a_file) return "";
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

std::vector<std::string> trimmed_lines(std::string_view text) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    lines.emplace_back(trimmed(line));
  }
  return lines;
}

}  // namespace

bool is_library_file(std::string_view file) {
  constexpr std::array<std::string_view, 7> kFolders = {
      "models/layer/",      "models/runtime/",        "models/specs/", "checker/frontends/closure/",
      "scenarios/objects/", "scenarios/interpreter/", "/include/c++/"};
  const auto contains = [&](std::string_view part) { return file.find(part) != file.npos; };
  return file.empty() || file.starts_with(kJdkSourceFolder) || find_embedded(file) != nullptr ||
         (std::ranges::any_of(kFolders, contains) && !contains("/tests/"));
}

SourceLine SourceReader::line_at(const CodeSite& site) {
  const std::string_view given = site.file;
  if (given.empty() || site.line == 0) return {};
  const auto supplied = supplied_.find(given);
  const EmbeddedFile* embedded = supplied == supplied_.end() ? find_embedded(given) : nullptr;
  const std::string file(embedded != nullptr ? embedded->path : given);

  const auto [entry, is_new] = lines_.try_emplace(file);
  if (is_new) {
    entry->second = supplied != supplied_.end() ? trimmed_lines(supplied->second)
                    : embedded != nullptr       ? trimmed_lines(embedded->text)
                                                : trimmed_lines(read_from_disk(file));
  }
  const std::vector<std::string>& lines = entry->second;
  return {file, static_cast<int>(site.line), site.line <= lines.size() ? lines[site.line - 1] : ""};
}

}  // namespace aqs::check
