#include "checker/frontends/native/compile/toolchain.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <sstream>
#include <stdexcept>

#include "checker/frontends/native/compile/compiler_options.hpp"

namespace aqs::check {
namespace {

namespace fs = std::filesystem;

// The first that have std::source_location.
constexpr int kOldestGcc = 11;
constexpr int kOldestClang = 15;

#if defined(__x86_64__)
constexpr std::string_view kThisProcessor = "__x86_64__";
#elif defined(__aarch64__)
constexpr std::string_view kThisProcessor = "__aarch64__";
#else
constexpr std::string_view kThisProcessor = "__linux__";
#endif

std::optional<int> macro_value(const std::string& definitions, std::string_view name) {
  const std::string start = fmt::format("#define {} ", name);
  const std::size_t at = definitions.find(start);
  if (at == std::string::npos) return std::nullopt;
  return static_cast<int>(std::strtol(definitions.c_str() + at + start.size(), nullptr, 10));
}

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool is_program(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

std::optional<std::string> find_program(const std::string& name) {
  if (name.find('/') != std::string::npos) {
    return is_program(name) ? std::optional(name) : std::nullopt;
  }
  std::istringstream folders(variable("PATH"));
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (const fs::path path = fs::path(folder) / name; is_program(path)) return path.string();
  }
  return std::nullopt;
}

/// CXX may hold a launcher and options, as in "ccache g++ -m64", or one path with spaces in it.
std::vector<std::string> words_of(const std::string& command) {
  if (find_program(command)) return {command};
  std::vector<std::string> words;
  std::istringstream stream(command);
  for (std::string word; stream >> word;) words.push_back(word);
  // Those before the compiler's own name are a launcher's.
  const auto options = std::find_if(words.rbegin(), words.rend(), find_program).base();
  if (options == words.begin()) return words;
  const std::vector<std::string> kept = options_for_plugin({options, words.end()});
  words.erase(options, words.end());
  words.insert(words.end(), kept.begin(), kept.end());
  return words;
}

}  // namespace

Toolchain::Toolchain() : name_(variable("CXX")), command_(words_of(name_)) {
  if (!command_.empty()) {
    const std::optional<std::string> program = find_program(command_.front());
    if (!program) {
      throw std::runtime_error(
          fmt::format("cannot find the C++ compiler '{}', which CXX names", name_));
    }
    command_.front() = *program;
    return;
  }
  for (const char* usual : {"c++", "g++", "clang++"}) {
    if (const std::optional<std::string> program = find_program(usual)) {
      name_ = usual;
      command_ = {*program};
      return;
    }
  }
  throw std::runtime_error(
      "cannot find a C++ compiler: install g++ or clang++, or name one in CXX");
}

std::string Toolchain::identity() const {
  std::string identity;
  for (const std::string& word : command_) {
    identity += word + '\n';
    if (const std::optional<std::string> program = find_program(word)) {
      identity +=
          fmt::format("{} {} {}\n", fs::canonical(*program).string(), fs::file_size(*program),
                      fs::last_write_time(*program).time_since_epoch().count());
    }
  }
  return identity + variable("CPATH") + '\n' + variable("CPLUS_INCLUDE_PATH");
}

CompilerVersion Toolchain::version() const {
  const ProcessResult macros = run({"-dM", "-E", "-x", "c++", "/dev/null"});
  const std::optional<int> clang = macro_value(macros.output, "__clang_major__");
  const std::optional<int> gcc = macro_value(macros.output, "__GNUC__");
  if (!macros.succeeded || !gcc) {
    throw std::runtime_error(
        fmt::format("the C++ compiler '{}' does not work, or is neither GCC nor Clang\n{}", name_,
                    macros.output.substr(0, macros.output.find('\n'))));
  }
  const CompilerVersion version{clang.has_value(), clang.value_or(*gcc)};
  if (version.major < (version.is_clang ? kOldestClang : kOldestGcc)) {
    throw std::runtime_error(
        fmt::format("the C++ compiler '{}' is {}, which is too old: name GCC {} or Clang {}, or a "
                    "later one, in CXX",
                    name_, version.text(), kOldestGcc, kOldestClang));
  }
  if (!macro_value(macros.output, kThisProcessor) || !macro_value(macros.output, "__LP64__")) {
    throw std::runtime_error(fmt::format(
        "the C++ compiler '{}' builds for another kind of machine, and the class must run inside "
        "aqs-check: name one for this machine in CXX",
        name_));
  }
  return version;
}

std::string CompilerVersion::text() const {
  return fmt::format("{} {}", is_clang ? "Clang" : "GCC", major);
}

ProcessResult Toolchain::run(const std::vector<std::string>& arguments) const {
  std::vector<std::string> command = command_;
  command.insert(command.end(), arguments.begin(), arguments.end());
  return run_process(std::move(command));
}

}  // namespace aqs::check
