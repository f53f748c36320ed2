#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "checker/engines/states/mpi/launcher.hpp"

namespace aqs::check {

/// This process's part in an `mpirun`, for as long as it lives. Rank 0 is the program as usual, and
/// its states engine shares each search with the others. Without `mpirun` it does nothing.
class Ranks {
 public:
  /// Ranks work together only if all have the same `arguments`, as rank 0 ignores the others'.
  /// Throws std::runtime_error under `mpirun` if this build has no MPI.
  Ranks(const Launch& launch, std::span<const std::string> arguments);
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  ~Ranks();

  /// On rank 0, returns false at once. On the others, takes part in rank 0's searches until it has
  /// finished, and returns true: there is nothing else for them to do.
  bool serve();

  /// Empty unless this process is one of several, and yet shares no search with them.
  [[nodiscard]] std::string_view why_alone() const { return why_alone_; }

 private:
  class Session;
  std::unique_ptr<Session> session_;
  std::string_view why_alone_;
};

}  // namespace aqs::check
