#pragma once

#include <filesystem>
#include <string>
#include <utility>

#include "checker/frontends/jvm/inputs/class_path.hpp"

namespace aqs::check::jvm {

class ClassFolder : public ClassSource {
 public:
  /// `folder` is that of `package`, such as "p/q/". An empty path is the working directory.
  explicit ClassFolder(std::filesystem::path folder, std::string package = {})
      : folder_(std::move(folder)), package_(std::move(package)) {}

  [[nodiscard]] std::optional<ClassFile> find(const std::string& name) const override;
  [[nodiscard]] std::vector<std::string> names() const override;
  [[nodiscard]] std::optional<std::string> source_of(const ClassFile& file) const override;

 private:
  [[nodiscard]] std::filesystem::path path_of(const std::string& name) const;

  std::filesystem::path folder_;
  std::string package_;
};

}  // namespace aqs::check::jvm
