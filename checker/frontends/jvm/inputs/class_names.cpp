#include "checker/frontends/jvm/inputs/class_names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/frontends/jvm/classfile/descriptors.hpp"
#include "checker/frontends/jvm/classfile/refusal.hpp"

namespace aqs::check::jvm {

namespace fs = std::filesystem;

bool may_name_class(std::string_view name, std::string_view place) {
  if (name.starts_with('/') || name.find("..") != std::string_view::npos) {
    refuse_class_file(place, fmt::format("the class name '{}' starts with '/' or has '..'", name));
  }
  return is_class_name(name);
}

std::optional<std::string> class_at(std::string_view path, std::string_view place) {
  if (!path.ends_with(kClassSuffix)) return std::nullopt;
  path.remove_suffix(kClassSuffix.size());
  if (!may_name_class(path, place) || path == "module-info") return std::nullopt;
  // META-INF, WEB-INF and BOOT-INF are not packages.
  if (path.substr(0, path.find('/') + 1).ends_with("-INF/")) return std::nullopt;
  return std::string(path);
}

ClassFile parse_class_named(std::string_view name, std::string_view bytes, std::string origin) {
  ClassFile file = parse_class_file(bytes, std::move(origin));
  if (file.name != name) {
    refuse_class_file(file.origin, fmt::format("it holds the class {}, not {}", file.name, name));
  }
  return file;
}

std::string package_of(std::string_view name) {
  return std::string(name.substr(0, name.rfind('/') + 1));
}

std::string source_name_of(const ClassFile& file) {
  const std::string package = package_of(file.name);
  if (!file.source_file.empty()) return package + file.source_file;
  return file.name.substr(0, file.name.find('$', package.size() + 1)) + ".java";
}

std::optional<fs::path> package_root(const fs::path& folder, std::string_view package) {
  if (package.empty()) return folder;
  const std::string ending = '/' + std::string(package);
  // The path as it was typed reads best, but it may start below the root.
  for (const fs::path& form : {folder, fs::current_path() / folder}) {
    const std::string text = (form / "").lexically_normal().string();
    if (!('/' + text).ends_with(ending)) continue;
    return text.substr(0, text.size() - package.size());
  }
  return std::nullopt;
}

std::vector<std::string> split_at(char separator, std::string_view text) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find(separator), text.size());
    if (length > 0) parts.emplace_back(text.substr(0, length));
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return parts;
}

}  // namespace aqs::check::jvm
