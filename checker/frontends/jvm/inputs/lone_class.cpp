#include "checker/frontends/jvm/inputs/lone_class.hpp"

#include <algorithm>

#include "checker/frontends/common/mapped_file.hpp"
#include "checker/frontends/jvm/inputs/class_names.hpp"

namespace aqs::check::jvm {

namespace fs = std::filesystem;

LoneClass::LoneClass(const fs::path& path)
    : folder_(fs::absolute(path).parent_path()),
      file_(parse_class_file(MappedFile(path).bytes(), path)) {
  const std::string package = package_of(file_.name);
  if (package + path.stem().string() != file_.name) {
    entries_.push_back(link_to(fs::absolute(path), file_.name + std::string(kClassSuffix)));
  }
  if (const std::optional<fs::path> root = package_root(path.parent_path(), package)) {
    neighbours_.emplace(*root);
    entries_.push_back(root->empty() ? "." : *root);
  } else {
    neighbours_.emplace(path.parent_path(), package);
    entries_.push_back(link_to(folder_, package.substr(0, package.size() - 1)));
  }
}

/// A new folder, in which `name` is `target`.
fs::path LoneClass::link_to(const fs::path& target, const std::string& name) {
  if (!links_) links_.emplace();
  fs::path root = links_->path() / std::to_string(entries_.size());
  fs::create_directories((root / name).parent_path());
  fs::create_symlink(target, root / name);
  return root;
}

std::optional<ClassFile> LoneClass::find(const std::string& name) const {
  return name == file_.name ? file_ : neighbours_->find(name);
}

std::vector<std::string> LoneClass::names() const {
  const std::string package = package_of(file_.name);
  std::vector<std::string> found = {file_.name};
  std::error_code unreadable;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_, unreadable)) {
    std::string name = package + entry.path().stem().string();
    if (entry.path().extension() == kClassSuffix && name.starts_with(file_.name + '$'))
      found.push_back(std::move(name));
  }
  std::ranges::sort(found);
  return found;
}

std::optional<std::string> LoneClass::source_of(const ClassFile& file) const {
  return neighbours_->source_of(file);
}

}  // namespace aqs::check::jvm
