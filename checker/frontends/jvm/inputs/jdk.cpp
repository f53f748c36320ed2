#include <fmt/format.h>
#include <unistd.h>

#include <charconv>
#include <cstdlib>

#include "checker/frontends/common/files.hpp"
#include "checker/frontends/jvm/inputs/class_names.hpp"
#include "checker/frontends/jvm/inputs/class_path.hpp"
#include "checker/frontends/jvm/inputs/jar.hpp"
#include "checker/frontends/jvm/inputs/runtime_image.hpp"

namespace aqs::check::jvm {

namespace fs = std::filesystem;

namespace {

constexpr int kOldestJdk = 8;

/// The classes of JDK 8.
class RuntimeJar : public ClassSource {
 public:
  explicit RuntimeJar(const fs::path& path) : jar_(path, kOldestJdk) {}

  [[nodiscard]] std::optional<ClassFile> find(const std::string& name) const override {
    return jar_.find(name);
  }
  [[nodiscard]] std::vector<std::string> names() const override { return {}; }

 private:
  Jar jar_;
};

struct JdkChoice {
  fs::path home;
  std::string reason;
};

bool is_present(const fs::path& file) {
  std::error_code ignored;
  return fs::is_regular_file(file, ignored);
}

JdkChoice choose_jdk(const std::string& given) {
  if (!given.empty()) return {given, "which was asked for"};
  const char* variable = std::getenv("JAVA_HOME");
  if (variable != nullptr && *variable != '\0') return {variable, "which JAVA_HOME names"};
  const char* search = std::getenv("PATH");
  for (const std::string& folder : split_at(':', search == nullptr ? "" : search)) {
    const fs::path java = fs::path(folder) / "java";
    if (!is_present(java) || access(java.c_str(), X_OK) != 0) continue;
    return {fs::canonical(java).parent_path().parent_path(),
            fmt::format("the home of {} on the PATH", java.string())};
  }
  throw std::runtime_error(
      "no JDK was found: JAVA_HOME is not set, and there is no java on the PATH");
}

/// From a line such as JAVA_VERSION="17.0.2" or JAVA_VERSION="1.8.0_402".
std::optional<int> released_version(const fs::path& home) {
  const std::string release = file_bytes(home / "release").value_or("");
  for (std::string_view line : lines_of(release)) {
    const auto skip = [&](std::string_view start) {
      const bool found = line.starts_with(start);
      if (found) line.remove_prefix(start.size());
      return found;
    };
    if (!skip("JAVA_VERSION=")) continue;
    skip("\"");
    skip("1.");
    int version = 0;
    if (std::from_chars(line.data(), line.data() + line.size(), version).ec == std::errc())
      return version;
  }
  return std::nullopt;
}

}  // namespace

Jdk::Jdk(const std::string& home) {
  const JdkChoice choice = choose_jdk(home);
  const auto refusal = [&](std::string_view cause) {
    return std::runtime_error(
        fmt::format("no usable JDK is in {}, {}: {}", choice.home.string(), choice.reason, cause));
  };
  std::error_code error;
  home_ = fs::canonical(choice.home, error);
  if (error) throw refusal(error.message());
  // JDK 8's `java` may be that of the JRE inside it.
  if (home_.filename() == "jre" && is_present(home_.parent_path() / "bin/javac"))
    home_ = home_.parent_path();

  const std::optional<int> version = released_version(home_);
  // Some builds of JDK 8 have no release file.
  feature_version_ = version.value_or(kOldestJdk);
  if (feature_version_ < kOldestJdk) throw refusal(fmt::format("Java {} is too old", *version));
  if (is_present(home_ / "lib/modules")) {
    if (!version) throw refusal("it has no release file that gives JAVA_VERSION");
    classes_ = std::make_unique<RuntimeImage>(home_ / "lib/modules");
  }
  for (const char* jar : {"jre/lib/rt.jar", "lib/rt.jar"}) {
    if (!classes_ && is_present(home_ / jar)) classes_ = std::make_unique<RuntimeJar>(home_ / jar);
  }
  if (!classes_) throw refusal("it has neither lib/modules nor jre/lib/rt.jar");
  try {
    if (!classes_->find("java/lang/Object")) throw refusal("it has no java.lang.Object");
  } catch (const BadClassFile& bad) {
    throw BadClassFile(refusal(bad.what()).what());
  }
}

}  // namespace aqs::check::jvm
