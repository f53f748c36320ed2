#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "checker/frontends/common/mapped_file.hpp"
#include "checker/frontends/jvm/inputs/class_path.hpp"
#include "checker/frontends/jvm/inputs/manifest.hpp"
#include "checker/frontends/jvm/inputs/zip_reader.hpp"

namespace aqs::check::jvm {

/// A jar, as a JDK of `feature_version` sees it.
class Jar : public ClassSource {
 public:
  Jar(const std::filesystem::path& path, int feature_version);
  /// `bytes` must outlive it.
  Jar(std::string_view bytes, std::string origin, int feature_version);

  [[nodiscard]] std::optional<ClassFile> find(const std::string& name) const override;
  [[nodiscard]] std::vector<std::string> names() const override;
  [[nodiscard]] std::optional<std::string> source_of(const ClassFile& file) const override;

  [[nodiscard]] const Manifest& manifest() const { return manifest_; }
  /// Throws BadClassFile unless every class can be unpacked.
  void verify() const;

 private:
  struct Entry {
    std::uint64_t index = 0;
    int release = 0;  ///< Of its folder in META-INF/versions, or 0.
  };

  void list_classes(int feature_version);

  std::optional<MappedFile> file_;
  ZipReader zip_;
  Manifest manifest_;
  std::map<std::string, Entry> classes_;
};

}  // namespace aqs::check::jvm
