#include "checker/frontends/jvm/inputs/jar.hpp"

#include <strings.h>

#include <charconv>
#include <utility>

#include "checker/frontends/jvm/inputs/class_names.hpp"
#include "checker/frontends/jvm/inputs/source_search.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::string_view kVersionsFolder = "META-INF/versions/";
constexpr int kFirstMultiRelease = 9;

Manifest manifest_of(const ZipReader& zip) {
  for (std::uint64_t index = 0; index < zip.count(); ++index) {
    if (strcasecmp(std::string(zip.name(index)).c_str(), "META-INF/MANIFEST.MF") == 0) {
      return Manifest::parse(zip.read(index), zip.place(index));
    }
  }
  return {};
}

/// Removes "META-INF/versions/N/" from the front of `path` and gives N; or else gives 0.
int take_release(std::string_view& path) {
  if (!path.starts_with(kVersionsFolder)) return 0;
  const char* const end = path.data() + path.size();
  int release = 0;
  const char* const stop = std::from_chars(path.data() + kVersionsFolder.size(), end, release).ptr;
  if (release <= 0 || stop == end || *stop != '/') return 0;
  path = {stop + 1, end};
  return release;
}

}  // namespace

Jar::Jar(const std::filesystem::path& path, int feature_version)
    : file_(std::in_place, path), zip_(file_->bytes(), path), manifest_(manifest_of(zip_)) {
  list_classes(feature_version);
}

Jar::Jar(std::string_view bytes, std::string origin, int feature_version)
    : zip_(bytes, std::move(origin)), manifest_(manifest_of(zip_)) {
  list_classes(feature_version);
}

void Jar::list_classes(int feature_version) {
  const bool versioned = manifest_.multi_release && feature_version >= kFirstMultiRelease;
  for (std::uint64_t index = 0; index < zip_.count(); ++index) {
    std::string_view path = zip_.name(index);
    const int release = versioned ? take_release(path) : 0;
    if (release > feature_version) continue;
    if (const std::optional<std::string> name = class_at(path, zip_.origin())) {
      Entry& chosen = classes_[*name];
      if (release >= chosen.release) chosen = {index, release};
    }
  }
}

std::optional<ClassFile> Jar::find(const std::string& name) const {
  if (!may_name_class(name, zip_.origin())) return std::nullopt;
  const auto found = classes_.find(name);
  if (found == classes_.end()) return std::nullopt;
  const std::uint64_t index = found->second.index;
  return parse_class_named(name, zip_.read(index), zip_.place(index));
}

std::vector<std::string> Jar::names() const {
  std::vector<std::string> all;
  all.reserve(classes_.size());
  for (const auto& [name, entry] : classes_) all.push_back(name);
  return all;
}

std::optional<std::string> Jar::source_of(const ClassFile& file) const {
  return search_for_source(
      file, std::filesystem::path(zip_.origin()).parent_path() / package_of(file.name));
}

void Jar::verify() const {
  for (const auto& [name, entry] : classes_) static_cast<void>(zip_.read(entry.index));
}

}  // namespace aqs::check::jvm
