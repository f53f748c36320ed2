#include "checker/frontends/jvm/inputs/class_folder.hpp"

#include <algorithm>

#include "checker/frontends/common/mapped_file.hpp"
#include "checker/frontends/jvm/inputs/class_names.hpp"
#include "checker/frontends/jvm/inputs/source_search.hpp"

namespace aqs::check::jvm {

namespace fs = std::filesystem;

fs::path ClassFolder::path_of(const std::string& name) const {
  return folder_ / name.substr(package_.size()).append(kClassSuffix);
}

std::optional<ClassFile> ClassFolder::find(const std::string& name) const {
  if (!may_name_class(name, folder_.empty() ? "." : folder_.native()) ||
      !name.starts_with(package_))
    return std::nullopt;
  const fs::path path = path_of(name);
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return std::nullopt;
  return parse_class_named(name, MappedFile(path).bytes(), path);
}

std::vector<std::string> ClassFolder::names() const {
  const fs::path top = fs::path(".") / folder_;
  std::vector<std::string> found;
  for (const fs::directory_entry& entry :
       fs::recursive_directory_iterator(top, fs::directory_options::skip_permission_denied)) {
    std::error_code ignored;
    if (entry.path().extension() != kClassSuffix || !entry.is_regular_file(ignored)) continue;
    if (const auto name =
            class_at(entry.path().lexically_relative(top).native(), folder_.native())) {
      found.push_back(package_ + *name);
    }
  }
  std::ranges::sort(found);
  return found;
}

std::optional<std::string> ClassFolder::source_of(const ClassFile& file) const {
  return search_for_source(file, path_of(file.name).parent_path());
}

}  // namespace aqs::check::jvm
