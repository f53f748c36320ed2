#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "checker/frontends/common/files.hpp"
#include "checker/frontends/jvm/inputs/class_folder.hpp"

namespace aqs::check::jvm {

/// A .class file that was named by its path. It lists that class and those nested in it, and also
/// finds its neighbours: below the root of its packages, or else in its own folder.
class LoneClass : public ClassSource {
 public:
  explicit LoneClass(const std::filesystem::path& path);

  [[nodiscard]] std::optional<ClassFile> find(const std::string& name) const override;
  [[nodiscard]] std::vector<std::string> names() const override;
  [[nodiscard]] std::optional<std::string> source_of(const ClassFile& file) const override;

  [[nodiscard]] const std::string& name() const { return file_.name; }
  /// Folders from which a real JVM can load the same classes.
  [[nodiscard]] const std::vector<std::filesystem::path>& entries() const { return entries_; }

 private:
  std::filesystem::path link_to(const std::filesystem::path& target, const std::string& name);

  std::filesystem::path folder_;
  ClassFile file_;
  std::optional<ClassFolder> neighbours_;
  std::optional<ScratchFolder> links_;
  std::vector<std::filesystem::path> entries_;
};

}  // namespace aqs::check::jvm
