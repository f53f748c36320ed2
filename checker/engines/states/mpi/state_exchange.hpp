#pragma once

#include <mpi.h>

#include <cstdint>
#include <list>
#include <vector>

#include "checker/engines/states/state.hpp"

namespace aqs::check::states {

/// States packed one after another, each behind its size.
using Batch = std::vector<ValueId>;

/// Sends states to the ranks that own them, in batches, and keeps those that arrive.
class StateExchange {
 public:
  explicit StateExchange(std::size_t ranks);
  StateExchange(const StateExchange&) = delete;
  StateExchange& operator=(const StateExchange&) = delete;
  /// Every batch must have been received by now.
  ~StateExchange();

  /// Drops a state that it remembers having sent.
  void post(std::size_t rank, StateView state, const Fingerprint& fingerprint);
  void send_all();
  void receive();

  [[nodiscard]] bool has_mail() const { return !inbox_.empty(); }
  /// The newest batch, which keeps the search deep and the inbox small.
  Batch take();

  std::uint64_t batches_sent = 0;
  std::uint64_t batches_received = 0;
  std::uint64_t bytes_sent = 0;
  std::uint64_t bytes_waiting = 0;

 private:
  struct Sending {
    Batch batch;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void send(std::size_t rank);

  std::vector<Batch> outboxes_;
  std::list<Sending> sending_;
  std::vector<Batch> inbox_;
  std::vector<Fingerprint> recently_sent_;
};

}  // namespace aqs::check::states
