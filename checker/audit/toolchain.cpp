#include "checker/audit/toolchain.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <optional>
#include <sstream>
#include <stdexcept>

namespace aqs::check {
namespace {

namespace fs = std::filesystem;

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

bool Toolchain::is_clang() const {
  const ProcessResult macros = run({"-dM", "-E", "-x", "c++", "/dev/null"});
  if (!macros.succeeded || macros.output.find("__GNUC__") == std::string::npos) {
    throw std::runtime_error(
        fmt::format("the C++ compiler '{}' does not work, or is neither GCC nor Clang\n{}", name_,
                    macros.output.substr(0, macros.output.find('\n'))));
  }
  return macros.output.find("__clang__") != std::string::npos;
}

ProcessResult Toolchain::run(const std::vector<std::string>& arguments) const {
  std::vector<std::string> command = command_;
  command.insert(command.end(), arguments.begin(), arguments.end());
  return run_process(std::move(command));
}

}  // namespace aqs::check
