#include "checker/frontends/jvm/inputs/javac.hpp"

#include <fmt/format.h>

namespace aqs::check::jvm {

namespace fs = std::filesystem;

namespace {

/// To javac, a word that starts with '-' is an option, and one with '@' a file of options.
std::string javac_word(const fs::path& path) {
  const std::string& text = path.native();
  if (text.empty()) return ".";
  return text.front() == '-' || text.front() == '@' ? "./" + text : text;
}

std::string javac_search_path(const std::vector<fs::path>& entries, const fs::path& nothing) {
  std::string joined;
  for (const fs::path& entry : entries) {
    if (entry.native().find(':') != std::string::npos) {
      throw std::runtime_error(
          fmt::format("javac cannot search {}, since its path has a ':'", entry.string()));
    }
    joined += (joined.empty() ? "" : ":") + javac_word(entry);
  }
  return joined.empty() ? nothing.string() : joined;
}

}  // namespace

std::vector<std::string> javac_options() {
  return {"-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-J-Xshare:auto", "-g", "-proc:none",
          "-implicit:class",           "-encoding",          "UTF-8"};
}

ProcessResult run_javac(const Jdk& jdk, const JavacJob& job, const fs::path& scratch) {
  const fs::path javac = jdk.home() / "bin/javac";
  if (!fs::exists(javac)) {
    throw std::runtime_error(fmt::format(
        "there is no Java compiler at {}; install a whole JDK, not only a JRE", javac.string()));
  }
  const fs::path classes = scratch / "classes", nothing = scratch / "empty";
  fs::create_directories(classes);
  fs::create_directories(nothing);

  std::vector<std::string> words = javac_options();
  words.insert(words.begin(), javac);
  // With no processor path, javac starts the plug-ins on the class path, even under -proc:none.
  words.insert(words.end(), {"-processorpath", nothing, "-d", classes, "-classpath",
                             javac_search_path(job.class_path, nothing), "-sourcepath",
                             javac_search_path(job.source_path, nothing)});
  words.insert(words.end(), job.options.begin(), job.options.end());
  for (const fs::path& file : job.files) words.push_back(javac_word(file));
  // In the plain C locale, a JVM cannot open a file whose name is not ASCII.
  return run_process(std::move(words), "C.UTF-8");
}

}  // namespace aqs::check::jvm
