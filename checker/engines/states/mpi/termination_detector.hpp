#pragma once

#include <mpi.h>

#include <chrono>
#include <cstdint>
#include <vector>

namespace aqs::check::states {

/// What a rank says of itself.
struct Standing {
  std::uint64_t states = 0;
  std::uint64_t batches_sent = 0;
  std::uint64_t batches_received = 0;
  std::uint64_t bytes_sent = 0;
  std::uint64_t bytes_waiting = 0;
  bool idle = false;
  bool stopped = false;

  bool operator==(const Standing&) const = default;
};

/// Rounds in which every rank learns every other's Standing, while they all go on working. The
/// search is over when two rounds in a row are equal, with all idle and no batch on its way
/// (Mattern, "Algorithms for Distributed Termination Detection", 1987). A round needs every rank,
/// so a lost one can never be taken for a finished one.
class Census {
 public:
  explicit Census(std::size_t ranks) : latest_(ranks), arriving_(ranks) {}

  /// Ends the current round if it can, or joins the next. Aborts the job if a rank is long silent.
  void advance(const Standing& mine);

  [[nodiscard]] bool over() const { return over_; }
  [[nodiscard]] const std::vector<Standing>& latest() const { return latest_; }

 private:
  std::vector<Standing> latest_;
  std::vector<Standing> arriving_;
  Standing leaving_;
  MPI_Request request_ = MPI_REQUEST_NULL;
  std::chrono::steady_clock::time_point joined_;
  bool over_ = false;
};

}  // namespace aqs::check::states
