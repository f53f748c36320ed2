#pragma once

// What passes between the engine and its workers, over a stream socket.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "checker/engines/common/schedule.hpp"
#include "checker/engines/relacy/search/search.hpp"
#include "reports/results/result.hpp"

namespace aqs::check::relacy {

/// What came of a task.
struct Report {
  enum class Status : std::uint8_t { clean, violated, inconclusive, refused, misspeculated };

  Status status = Status::clean;
  std::string text;  ///< Why it is inconclusive or refused; Relacy's history of a violation.
  Schedule schedule;
  Path path;
  std::uint64_t executions = 0;
  std::uint64_t cycles = 0;  ///< Executions that came back to an earlier state.
  /// Those that the worker had not reported before.
  std::vector<std::string> outcomes;
  std::vector<ReachedAccess> coverage;
};

// Each fails if the other side has gone.
bool send_message(int socket, const Task& task);
bool send_message(int socket, const Report& report);
std::optional<Task> receive_task(int socket);
std::optional<Report> receive_report(int socket);

}  // namespace aqs::check::relacy
