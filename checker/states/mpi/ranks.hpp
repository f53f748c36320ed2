#pragma once

#include <memory>

namespace aqs::check {

/// This process's part in an `mpirun`, for as long as it lives. Rank 0 is the program as usual, and
/// its states engine shares each search with the others. Without `mpirun` it does nothing.
class Ranks {
 public:
  /// Throws std::runtime_error under `mpirun` if this build has no MPI.
  Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  ~Ranks();

  /// On rank 0, returns false at once. On the others, takes part in rank 0's searches until it has
  /// finished, and returns true: there is nothing else for them to do.
  bool serve();

 private:
  class Session;
  std::unique_ptr<Session> session_;
};

/// Whether a launcher started this process as one of several.
bool started_as_rank();

}  // namespace aqs::check
