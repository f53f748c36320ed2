#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "checker/frontends/common/mapped_file.hpp"
#include "checker/frontends/jvm/inputs/class_path.hpp"

namespace aqs::check::jvm {

/// lib/modules of JDK 9 and later, in the jimage format. After a header come the two tables of a
/// perfect hash of paths, the resources' locations, the strings that those share, and the data.
class RuntimeImage : public ClassSource {
 public:
  explicit RuntimeImage(const std::filesystem::path& path);

  [[nodiscard]] std::optional<ClassFile> find(const std::string& name) const override;
  [[nodiscard]] std::vector<std::string> names() const override { return {}; }
  [[nodiscard]] std::vector<std::string> names_in(std::string_view module) const;

 private:
  struct Resource {
    std::string path;  ///< "/java.base/java/lang/Object.class".
    std::uint64_t offset = 0, size = 0;
    bool compressed = false;
  };

  [[nodiscard]] std::string_view slice(std::string_view bytes, std::uint64_t offset,
                                       std::uint64_t size) const;
  [[nodiscard]] std::uint32_t word(std::string_view table, std::size_t index) const;
  [[nodiscard]] std::string_view string_at(std::uint64_t offset) const;
  [[nodiscard]] Resource resource(std::size_t index) const;
  [[nodiscard]] std::optional<std::string_view> contents(std::string_view path) const;

  std::string origin_;
  MappedFile file_;
  std::size_t slots_ = 0;
  std::string_view redirects_, offsets_, locations_, strings_, data_;
};

}  // namespace aqs::check::jvm
