#include "checker/frontends/jvm/inputs/own_java.hpp"

#include <fmt/format.h>

#include "checker/frontends/common/cache.hpp"
#include "checker/frontends/common/files.hpp"
#include "checker/frontends/jvm/inputs/jar.hpp"
#include "checker/frontends/jvm/inputs/javac.hpp"
#include "checker/frontends/jvm/inputs/source_outline.hpp"
#include "checker/frontends/jvm/inputs/zip_writer.hpp"

namespace aqs::check::jvm {

namespace fs = std::filesystem;

namespace {

constexpr std::string_view kJarKind = "jar";

std::string own_java_key(const Jdk& jdk, std::span<const EmbeddedFile> sources) {
  std::error_code absent;
  std::string recipe = fmt::format(
      "{}\n{}\n{}\n", jdk.home().string(), file_bytes(jdk.home() / "release").value_or(""),
      fs::last_write_time(jdk.home() / "bin/javac", absent).time_since_epoch().count());
  for (const std::string& option : javac_options()) recipe += option + '\n';
  for (const EmbeddedFile& source : sources)
    recipe += fmt::format("{} {}\n", source.path, digest(source.text));
  return digest(recipe);
}

fs::path compile_own_java(const Jdk& jdk, std::span<const EmbeddedFile> sources,
                          const fs::path& scratch) {
  JavacJob job;
  const fs::path tree = scratch / "sources";
  for (const EmbeddedFile& source : sources) {
    const std::string package = SourceOutline::of(source.text).package;
    write_file(job.files.emplace_back(tree / package / fs::path(source.path).filename()),
               source.text);
  }
  const ProcessResult result = run_javac(jdk, job, scratch);
  if (!result.succeeded) {
    throw std::runtime_error(
        fmt::format("the JDK in {} could not compile aqs-check's own Java classes\n{}",
                    jdk.home().string(), result.output));
  }
  fs::path jar = scratch / "classes.jar";
  write_zip(scratch / "classes", jar);
  return jar;
}

}  // namespace

struct OwnJava::Parts {
  std::optional<ScratchFolder> scratch;
  fs::path path;
  std::optional<Jar> jar;

  /// False if the file is damaged or gone.
  bool open_cached(const fs::path& cached, int feature_version) {
    try {
      jar.emplace(cached, feature_version).verify();
    } catch (const std::runtime_error&) {
      return false;
    }
    path = cached;
    return true;
  }
};

OwnJava::OwnJava(const Jdk& jdk, std::span<const EmbeddedFile> sources)
    : parts_(std::make_unique<Parts>()) {
  const Cache cache;
  const std::string key = own_java_key(jdk, sources);
  const std::optional<fs::path> cached = cache.find(key, kJarKind);
  if (cached && parts_->open_cached(*cached, jdk.feature_version())) return;
  parts_->path = compile_own_java(jdk, sources, parts_->scratch.emplace().path());
  parts_->jar.emplace(parts_->path, jdk.feature_version());
  cache.keep(key, kJarKind, MappedFile(parts_->path).bytes());
}

OwnJava::~OwnJava() = default;

const ClassSource& OwnJava::classes() const { return *parts_->jar; }

fs::path OwnJava::entry() const { return parts_->path; }

}  // namespace aqs::check::jvm
