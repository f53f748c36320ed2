#pragma once

#include <cstdlib>
#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "checker/frontends/common/files.hpp"
#include "checker/frontends/jvm/classfile/tests/class_builder.hpp"
#include "checker/frontends/jvm/inputs/class_path.hpp"
#include "checker/frontends/jvm/inputs/zip_writer.hpp"

namespace aqs::check::jvm {

/// Each test has a working directory and a cache of its own, and may change the environment.
class Workspace : public testing::Test {
 protected:
  Workspace() {
    std::filesystem::current_path(folder_.path());
    set_variable("AQS_CACHE_DIR", "cache");
  }

  ~Workspace() override {
    std::error_code ignored;
    std::filesystem::current_path(before_, ignored);
    for (const auto& [name, value] : saved_) {
      value ? setenv(name.c_str(), value->c_str(), 1) : unsetenv(name.c_str());
    }
  }

  void set_variable(const char* name, const std::string& value) {
    const char* old = std::getenv(name);
    saved_.emplace(name, old == nullptr ? std::nullopt : std::optional<std::string>(old));
    setenv(name, value.c_str(), 1);
  }

  static void write(const std::string& path, const std::string& bytes) {
    write_file(std::filesystem::absolute(path), bytes);
  }

  static std::string class_bytes(const std::string& name) { return ClassBuilder(name).bytes(); }

  static std::string write_jar(const std::string& path,
                               const std::map<std::string, std::string>& files) {
    const ScratchFolder tree;
    for (const auto& [name, bytes] : files) write_file(tree.path() / name, bytes);
    write(path, "");
    write_zip(tree.path(), path);
    return *file_bytes(path);
  }

  const Jdk jdk_{""};

 private:
  std::filesystem::path before_ = std::filesystem::current_path();
  ScratchFolder folder_;
  std::map<std::string, std::optional<std::string>> saved_;
};

}  // namespace aqs::check::jvm
