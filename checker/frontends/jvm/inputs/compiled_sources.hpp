#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "checker/frontends/common/files.hpp"
#include "checker/frontends/jvm/inputs/class_folder.hpp"
#include "checker/frontends/jvm/inputs/source_outline.hpp"

namespace aqs::check::jvm {

/// The user's .java files, compiled together. It lists their classes, and also finds those of the
/// other files in their source trees that they need.
class CompiledSources : public ClassSource {
 public:
  /// Throws a std::runtime_error, with javac's words after its first line.
  CompiledSources(const Jdk& jdk, const std::vector<std::string>& paths,
                  const std::vector<std::filesystem::path>& class_path);

  [[nodiscard]] std::optional<ClassFile> find(const std::string& name) const override;
  [[nodiscard]] std::vector<std::string> names() const override;
  [[nodiscard]] std::optional<std::string> source_of(const ClassFile& file) const override;

  /// The first file's top-level classes, with the one of the file's name first.
  [[nodiscard]] std::vector<std::string> main_candidates() const;
  [[nodiscard]] std::filesystem::path entry() const { return scratch_.path() / "classes"; }

 private:
  struct Source {
    std::filesystem::path path;
    SourceOutline outline;

    [[nodiscard]] bool declares(const std::string& name) const;
  };

  /// A folder of sources, and the package that it stands for.
  struct Root {
    std::filesystem::path folder;
    std::string package{};

    bool operator==(const Root&) const = default;
  };

  void add(const std::filesystem::path& path);
  void compile(const Jdk& jdk, const std::vector<std::filesystem::path>& class_path);
  std::filesystem::path new_stand_in();
  std::filesystem::path file_for_javac(const Source& source);
  std::filesystem::path root_for_javac(const Root& root);
  [[nodiscard]] const Source* source_declaring(const std::string& name) const;

  ScratchFolder scratch_;
  ClassFolder classes_{entry()};
  std::vector<Source> sources_;
  std::vector<Root> roots_;
  /// Paths that javac is given, each with the user's path that it stands for.
  std::vector<std::pair<std::string, std::string>> stand_ins_;
};

}  // namespace aqs::check::jvm
