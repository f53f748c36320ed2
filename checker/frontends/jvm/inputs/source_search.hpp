#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "checker/frontends/jvm/classfile/class_file.hpp"

namespace aqs::check::jvm {

/// Looks for the source of `file` in the folder `beside`, and where Maven and Gradle keep sources:
/// in the project whose target/ or build/ holds that folder, and in the working directory.
std::optional<std::string> search_for_source(const ClassFile& file,
                                             const std::filesystem::path& beside);

}  // namespace aqs::check::jvm
