#pragma once

// The one description of the command line. Parsing, --help, the man page and shell completion
// all read it.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "checker/cli/commands.hpp"

namespace aqs::check {

struct Parameter {
  std::string name;   ///< "--jobs" or "-I"; empty for a command's operands.
  std::string value;  ///< What the value is called, such as "N" or "FILE"; empty for a flag.
  std::string help;
  /// Called with each value, or with "" for a flag. Throws UsageError.
  std::function<void(const std::string&)> take;
  std::vector<std::string_view> choices;  ///< If there are any, the value must be one of them.
  bool repeats = false;
  bool required = false;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Parameter> parameters;
  std::vector<std::string> examples;
  std::function<ExitCode()> execute;  ///< Runs on the values that the parameters have taken.
};

inline constexpr std::string_view kProgramSummary =
    "model-check synchronizers built on AbstractQueuedSynchronizer";

struct ExitMeaning {
  ExitCode code;
  std::string_view meaning;
};

inline constexpr ExitMeaning kExitMeanings[] = {
    {ExitCode::ok, "every result is as expected"},
    {ExitCode::unexpected,
     "a result is not as expected, a replayed violation recurs, or a dump has a finding"},
    {ExitCode::bad_input, "bad usage or input"},
    {ExitCode::inconclusive, "none of the above, but something was inconclusive"},
};

/// Each call gives commands with fresh values.
std::vector<Command> command_table();

}  // namespace aqs::check
