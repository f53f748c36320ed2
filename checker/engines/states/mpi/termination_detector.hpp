#pragma once

#include <mpi.h>

#include <chrono>
#include <cstdint>
#include <vector>

namespace aqs::check::states {

/// What a rank says of itself.
struct RankStatus {
  std::uint64_t states = 0;
  std::uint64_t batches_sent = 0;
  std::uint64_t batches_received = 0;
  std::uint64_t bytes_sent = 0;
  std::uint64_t bytes_waiting = 0;
  bool idle = false;
  bool stopped = false;

  bool operator==(const RankStatus&) const = default;
};

/// Waves in which every rank learns every other's RankStatus, while they all go on working. The
/// search is over when two waves in a row are equal, with all idle and no batch on its way
/// (Mattern, "Algorithms for Distributed Termination Detection", 1987). A wave needs every rank,
/// so a lost one can never be taken for a finished one.
class TerminationDetector {
 public:
  explicit TerminationDetector(std::size_t ranks) : latest_(ranks), arriving_(ranks) {}

  /// Ends the current wave if it can, or joins the next. Aborts the job if a rank is long silent.
  void advance(const RankStatus& mine);

  [[nodiscard]] bool over() const { return over_; }
  [[nodiscard]] const std::vector<RankStatus>& latest() const { return latest_; }

 private:
  std::vector<RankStatus> latest_;
  std::vector<RankStatus> arriving_;
  RankStatus leaving_;
  MPI_Request request_ = MPI_REQUEST_NULL;
  std::chrono::steady_clock::time_point joined_;
  bool over_ = false;
};

}  // namespace aqs::check::states
