#pragma once

// A command reports bad usage or input by throwing. `main` prints the message of any
// std::exception on standard error, and exits with `bad_input`.

#include <cstdint>
#include <stdexcept>

#include "checker/cli/options.hpp"

namespace aqs::check {

enum class ExitCode : std::uint8_t { ok = 0, unexpected = 1, bad_input = 2, inconclusive = 3 };

class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

ExitCode run_command(const RunOptions& options);
ExitCode list_command(const ListOptions& options);
ExitCode replay_command(const ReplayCommandOptions& options);
ExitCode audit_command(const AuditOptions& options);
ExitCode diagnose_command(const DiagnoseOptions& options);

}  // namespace aqs::check
