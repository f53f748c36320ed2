#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace aqs::check {

struct ProcessResult {
  bool succeeded = false;
  std::string output;  ///< Standard output and standard error.
};

/// Runs the program at `arguments[0]` with no shell and no input, and waits for it.
/// Throws std::system_error if it cannot be started.
ProcessResult run_process(std::vector<std::string> arguments, std::string_view locale = "C");

}  // namespace aqs::check
