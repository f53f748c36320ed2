#include "checker/engines/states/mpi/termination_detector.hpp"

#include <algorithm>
#include <cstdio>

namespace aqs::check::states {
namespace {

/// Longer than any rank needs to grow its table.
constexpr std::chrono::minutes kLongestSilence{10};
constexpr int kInconclusiveExitCode = 3;

}  // namespace

void TerminationDetector::advance(const RankStatus& mine) {
  if (over_) return;
  if (request_ == MPI_REQUEST_NULL) {
    leaving_ = mine;
    joined_ = std::chrono::steady_clock::now();
    MPI_Iallgather(&leaving_, sizeof(RankStatus), MPI_BYTE, arriving_.data(), sizeof(RankStatus),
                   MPI_BYTE, MPI_COMM_WORLD, &request_);
  }
  int done = 0;
  MPI_Test(&request_, &done, MPI_STATUS_IGNORE);
  if (done == 0) {
    if (std::chrono::steady_clock::now() - joined_ > kLongestSilence) {
      std::fputs("aqs-check: inconclusive: a rank has stopped answering\n", stderr);
      MPI_Abort(MPI_COMM_WORLD, kInconclusiveExitCode);
    }
    return;
  }
  std::uint64_t on_their_way = 0;
  for (const RankStatus& rank : arriving_)
    on_their_way += rank.batches_sent - rank.batches_received;
  over_ =
      on_their_way == 0 && arriving_ == latest_ && std::ranges::all_of(latest_, &RankStatus::idle);
  latest_ = arriving_;
}

}  // namespace aqs::check::states
