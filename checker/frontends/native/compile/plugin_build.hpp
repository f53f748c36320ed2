#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "checker/frontends/common/files.hpp"
#include "checker/frontends/native/user_classes.hpp"

namespace aqs::check {

struct PluginFile {
  std::filesystem::path path;
  std::unique_ptr<ScratchFolder> scratch;  ///< Holds the file, if it was just compiled.
};

/// A shared library with `class_name` on the audit layer, every access instrumented. Throws a
/// std::runtime_error, cause first.
PluginFile build_plugin(const UserCode& code, const std::string& class_name,
                        const WantedMethods& wanted);

}  // namespace aqs::check
