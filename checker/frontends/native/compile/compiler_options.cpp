#include "checker/frontends/native/compile/compiler_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string_view>

namespace aqs::check {
namespace {

/// A star stands for any ending.
constexpr auto kDropped = std::to_array<std::string_view>(
    {// Linking and addressing.
     "-fno-plt", "-flto*", "-fwhole-program*", "-fvisibility*", "-fpie", "-fPIE", "-fno-pi*",
     "-fno-PI*", "-pie", "-no-pie", "-static*", "-s", "-Wl,*", "-mcmodel=*", "-mtls-dialect=*",
     "-femulated-tls", "-fno-semantic-interposition", "-fdirect-access-external-data",
     // Calls and frames that are not the class's own.
     "-fsanitize*", "-fno-sanitize*", "-p", "-pg", "-mfentry", "--coverage", "-fprofile*",
     "-fcs-profile*", "-ftest-coverage", "-fcoverage*", "-finstrument*", "-fxray*", "-fsplit-stack",
     "-fstack-check*", "-ftrapv", "-fhardened", "-momit-leaf-frame-pointer",
     // What the checker reads: debug information, assembly text and errors.
     "-g*", "-fdebug-*", "-ffile-prefix-map=*", "-masm=*", "-fdiagnostics-*", "-save-temps*"});
/// Each of these passes the next word on to another tool.
constexpr auto kForwarding = std::to_array<std::string_view>({"-Xclang", "-Xassembler", "-mllvm"});

bool is_dropped(std::string_view option) {
  return !option.starts_with("-gcc-") &&
         std::ranges::any_of(kDropped, [&](std::string_view pattern) {
           return pattern.ends_with('*') ? option.starts_with(pattern.substr(0, pattern.size() - 1))
                                         : option == pattern;
         });
}

}  // namespace

std::vector<std::string> options_for_plugin(const std::vector<std::string>& options) {
  std::vector<std::string> kept;
  std::string_view previous;
  for (const std::string& option : options) {
    if (option.starts_with("-fpack-struct")) {
      throw std::runtime_error(fmt::format(
          "CXX has {}, which lays out the library's classes unlike those in aqs-check", option));
    }
    const bool is_linkers = option == "-Xlinker" || previous == "-Xlinker";
    if (std::ranges::count(kForwarding, previous) != 0 || !(is_linkers || is_dropped(option))) {
      kept.push_back(option);
    }
    previous = option;
  }
  return kept;
}

}  // namespace aqs::check
