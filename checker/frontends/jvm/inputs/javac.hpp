#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "checker/frontends/common/process.hpp"
#include "checker/frontends/jvm/inputs/class_path.hpp"

namespace aqs::check::jvm {

struct JavacJob {
  std::vector<std::filesystem::path> files{};
  std::vector<std::filesystem::path> source_path{};
  std::vector<std::filesystem::path> class_path{};
  std::vector<std::string> options{};
};

/// The options of every compilation.
std::vector<std::string> javac_options();

/// Compiles into `scratch`/classes, and runs none of the code that it reads. Throws a
/// std::runtime_error if the JDK has no compiler.
ProcessResult run_javac(const Jdk& jdk, const JavacJob& job, const std::filesystem::path& scratch);

}  // namespace aqs::check::jvm
