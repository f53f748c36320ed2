#include "checker/engines/states/mpi/state_exchange.hpp"

#include <utility>

namespace aqs::check::states {
namespace {

constexpr std::size_t kBatchCodes = 16384;
constexpr std::size_t kRemembered = std::size_t{1} << 15;
constexpr int kTag = 1;

}  // namespace

StateExchange::StateExchange(std::size_t ranks) : outboxes_(ranks), recently_sent_(kRemembered) {}

StateExchange::~StateExchange() {
  for (Sending& sending : sending_) MPI_Wait(&sending.request, MPI_STATUS_IGNORE);
}

void StateExchange::post(std::size_t rank, StateView state, const Fingerprint& fingerprint) {
  if (std::exchange(recently_sent_[fingerprint.high % kRemembered], fingerprint) == fingerprint) {
    return;
  }
  Batch& outbox = outboxes_[rank];
  outbox.push_back(static_cast<ValueId>(state.size()));
  outbox.insert(outbox.end(), state.begin(), state.end());
  if (outbox.size() >= kBatchCodes) send(rank);
}

void StateExchange::send_all() {
  for (std::size_t rank = 0; rank < outboxes_.size(); ++rank) {
    if (!outboxes_[rank].empty()) send(rank);
  }
}

void StateExchange::send(std::size_t rank) {
  Sending& sending = sending_.emplace_back(Sending{std::exchange(outboxes_[rank], {})});
  MPI_Isend(sending.batch.data(), static_cast<int>(sending.batch.size()), MPI_UINT16_T,
            static_cast<int>(rank), kTag, MPI_COMM_WORLD, &sending.request);
  ++batches_sent;
  bytes_sent += sending.batch.size() * sizeof(ValueId);
}

void StateExchange::receive() {
  sending_.remove_if([](Sending& sending) {
    int done = 0;
    MPI_Test(&sending.request, &done, MPI_STATUS_IGNORE);
    return done != 0;
  });
  for (;;) {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, kTag, MPI_COMM_WORLD, &arrived, &status);
    if (arrived == 0) return;
    int count = 0;
    MPI_Get_count(&status, MPI_UINT16_T, &count);
    Batch& batch = inbox_.emplace_back(static_cast<std::size_t>(count));
    MPI_Recv(batch.data(), count, MPI_UINT16_T, status.MPI_SOURCE, kTag, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    ++batches_received;
    bytes_waiting += batch.size() * sizeof(ValueId);
  }
}

Batch StateExchange::take() {
  Batch batch = std::move(inbox_.back());
  inbox_.pop_back();
  bytes_waiting -= batch.size() * sizeof(ValueId);
  return batch;
}

}  // namespace aqs::check::states
