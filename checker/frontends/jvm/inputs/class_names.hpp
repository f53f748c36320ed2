#pragma once

// How the names of classes relate to the paths of files.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checker/frontends/jvm/classfile/class_file.hpp"

namespace aqs::check::jvm {

inline constexpr std::string_view kClassSuffix = ".class";

/// Whether a class can have this name. Throws BadClassFile if it would lead out of `place`.
bool may_name_class(std::string_view name, std::string_view place);
/// The class that belongs at a relative path, if one does. Throws as `may_name_class` does.
std::optional<std::string> class_at(std::string_view path, std::string_view place);
/// Parses the class, and throws BadClassFile if it is not `name`.
ClassFile parse_class_named(std::string_view name, std::string_view bytes, std::string origin);

/// "p/q/" for "p/q/A", and "" for "A".
std::string package_of(std::string_view name);
/// "p/q/A.java", going by the class's name if it does not record its source.
std::string source_name_of(const ClassFile& file);
/// The folder from which `package` leads to `folder`, if there is one. It may be empty, for ".".
std::optional<std::filesystem::path> package_root(const std::filesystem::path& folder,
                                                  std::string_view package);

/// The parts of `text` between separators, without the empty ones.
std::vector<std::string> split_at(char separator, std::string_view text);

}  // namespace aqs::check::jvm
