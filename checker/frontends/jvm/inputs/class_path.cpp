#include "checker/frontends/jvm/inputs/class_path.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "checker/frontends/jvm/inputs/class_folder.hpp"
#include "checker/frontends/jvm/inputs/class_names.hpp"
#include "checker/frontends/jvm/inputs/compiled_sources.hpp"
#include "checker/frontends/jvm/inputs/jar.hpp"
#include "checker/frontends/jvm/inputs/lone_class.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check::jvm {

namespace fs = std::filesystem;

namespace {

/// Bounds the recursion through jars whose manifests name more jars.
constexpr int kMaxManifestDepth = 100;

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

bool is_java_source(const std::string& path) { return path.ends_with(".java") && !is_folder(path); }

void require_existing(const fs::path& path, std::string_view what) {
  std::error_code error;
  if (fs::exists(fs::status(path, error))) return;
  throw std::runtime_error(
      printable_line(fmt::format("cannot read {} {}: {}", what, path.string(), error.message())));
}

/// As for `java`, an empty entry is the working directory, and `folder/*` is that folder's jars.
std::vector<fs::path> expand_class_path(const std::string& class_path) {
  std::vector<fs::path> entries;
  for (std::size_t start = 0; !class_path.empty() && start <= class_path.size();) {
    const std::size_t end = std::min(class_path.find(':', start), class_path.size());
    fs::path entry = class_path.substr(start, end - start);
    start = end + 1;
    const bool is_wildcard = entry.filename() == "*";
    if (is_wildcard) entry = entry.parent_path();
    if (entry.empty()) entry = ".";
    require_existing(is_wildcard ? entry / "" : entry, "the class path entry");
    if (!is_wildcard) {
      entries.push_back(entry);
      continue;
    }
    std::set<fs::path> jars;
    for (const fs::directory_entry& file : fs::directory_iterator(entry)) {
      if (file.path().extension() == ".jar" || file.path().extension() == ".JAR")
        jars.insert(file.path());
    }
    entries.insert(entries.end(), jars.begin(), jars.end());
  }
  return entries;
}

}  // namespace

/// Somewhere to look for classes.
struct SearchPlace {
  std::unique_ptr<ClassSource> classes;
  std::vector<fs::path> entries;
  std::vector<std::string> main_candidates{};
  bool is_input = false;
};

bool is_java_input(const std::string& path) {
  return path.ends_with(".java") || path.ends_with(kClassSuffix) || path.ends_with(".jar") ||
         is_folder(path);
}

struct UserClassPath::Parts {
  int feature_version = 0;
  std::vector<SearchPlace> places;
  std::set<fs::path> opened;

  void add_lone_class(const fs::path& path) {
    auto lone = std::make_unique<LoneClass>(path);
    places.push_back({nullptr, lone->entries(), {lone->name()}, true});
    places.back().classes = std::move(lone);
  }

  void add_folder_or_jar(const fs::path& path, bool is_input, int depth = 0) {
    if (!opened.insert(fs::weakly_canonical(path)).second && !is_input) return;
    if (is_folder(path)) {
      places.push_back({std::make_unique<ClassFolder>(path), {path}, {}, is_input});
      return;
    }
    auto jar = std::make_unique<Jar>(path, feature_version);
    const Manifest& manifest = jar->manifest();
    places.push_back({std::move(jar), {path}, {}, is_input});
    if (!manifest.main_class.empty()) places.back().main_candidates = {manifest.main_class};
    if (depth == kMaxManifestDepth) return;
    // Like a JVM, pass over what a manifest names in vain: many published jars do that.
    for (const std::string& named : manifest.class_path) {
      const fs::path next = fs::canonical(path).parent_path() / named;
      std::error_code ignored;
      if (is_folder(next) || fs::is_regular_file(next, ignored))
        add_folder_or_jar(next, false, depth + 1);
    }
  }

  [[nodiscard]] std::vector<fs::path> entries() const {
    std::vector<fs::path> all;
    for (const SearchPlace& place : places)
      all.insert(all.end(), place.entries.begin(), place.entries.end());
    return all;
  }
};

UserClassPath::UserClassPath(const Jdk& jdk, const std::vector<std::string>& inputs,
                             const std::string& class_path)
    : parts_(std::make_unique<Parts>()) {
  parts_->feature_version = jdk.feature_version();
  std::vector<std::string> sources;
  std::ptrdiff_t places_before_sources = 0;
  for (const std::string& input : inputs) {
    require_existing(input, "the input");
    if (is_java_source(input)) {
      if (sources.empty()) places_before_sources = std::ssize(parts_->places);
      sources.push_back(input);
    } else if (input.ends_with(kClassSuffix) && !is_folder(input)) {
      parts_->add_lone_class(input);
    } else {
      parts_->add_folder_or_jar(input, true);
    }
  }
  for (const fs::path& entry : expand_class_path(class_path))
    parts_->add_folder_or_jar(entry, false);
  if (sources.empty()) return;

  auto compiled = std::make_unique<CompiledSources>(jdk, sources, parts_->entries());
  SearchPlace place{nullptr, {compiled->entry()}, compiled->main_candidates(), true};
  place.classes = std::move(compiled);
  parts_->places.insert(parts_->places.begin() + places_before_sources, std::move(place));
}

UserClassPath::~UserClassPath() = default;

std::optional<UserClassPath::Found> UserClassPath::find(const std::string& name) const {
  for (const SearchPlace& place : parts_->places) {
    std::optional<ClassFile> file = place.classes->find(name);
    if (!file) continue;
    std::string source = place.classes->source_of(*file).value_or(source_name_of(*file));
    return Found{std::move(*file), std::move(source)};
  }
  return std::nullopt;
}

std::vector<std::string> UserClassPath::input_names() const {
  std::vector<std::string> names;
  std::set<std::string> seen;
  for (const SearchPlace& place : parts_->places) {
    if (!place.is_input) continue;
    for (std::string& name : place.classes->names()) {
      if (seen.insert(name).second) names.push_back(std::move(name));
    }
  }
  return names;
}

std::vector<std::string> UserClassPath::main_candidates() const {
  if (parts_->places.empty() || !parts_->places.front().is_input) return {};
  return parts_->places.front().main_candidates;
}

std::vector<std::string> UserClassPath::entries() const {
  std::vector<std::string> all;
  for (const fs::path& entry : parts_->entries()) {
    std::string path = fs::weakly_canonical(fs::absolute(entry));
    if (std::ranges::find(all, path) == all.end()) all.push_back(std::move(path));
  }
  return all;
}

}  // namespace aqs::check::jvm
