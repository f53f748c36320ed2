#include "checker/states/mpi/ranks.hpp"

#include <mpi.h>

#include <chrono>
#include <cstdlib>
#include <thread>

#include "checker/states/cluster.hpp"
#include "checker/states/mpi/rank_search.hpp"

namespace aqs::check {
namespace {

using states::Automaton;

template <class T>
  requires std::is_trivially_copyable_v<T>
void broadcast(T& value) {
  MPI_Bcast(&value, sizeof value, MPI_BYTE, 0, MPI_COMM_WORLD);
}

template <class T>
void broadcast(std::vector<T>& values) {
  std::size_t count = values.size();
  broadcast(count);
  values.resize(count);
  MPI_Bcast(values.data(), static_cast<int>(count * sizeof(T)), MPI_BYTE, 0, MPI_COMM_WORLD);
}

void broadcast(Automaton& it) {
  const auto each = [](auto&... parts) { (broadcast(parts), ...); };
  each(it.layout, it.spurious, it.named_threads, it.first_headers, it.first_statics,
       it.instructions, it.edges, it.sources, it.footprints, it.register_uses);
}

/// Rank 0's word on what comes next: a search with this memory limit, or with 0, the end.
std::uint64_t next_order(std::uint64_t memory_limit) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(&memory_limit, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD, &request);
  // MPI's own wait would spin, on cores that rank 0 may need.
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
    std::this_thread::sleep_for(std::chrono::microseconds(500));
  }
  return memory_limit;
}

unsigned ranks_on_this_machine() {
  MPI_Comm neighbours = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &neighbours);
  int count = 1;
  MPI_Comm_size(neighbours, &count);
  MPI_Comm_free(&neighbours);
  return static_cast<unsigned>(count);
}

}  // namespace

class Ranks::Session final : public states::Cluster {
 public:
  Session() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    share_memory_among(ranks_on_this_machine());
    // The launcher shows each rank a terminal, whatever its own output is.
    setenv("NO_COLOR", "1", 0);
    if (rank_ == 0) states::current_cluster() = this;
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() {
    states::current_cluster() = nullptr;
    if (rank_ == 0) next_order(0);
    MPI_Finalize();
  }

  Report search(const Automaton& automaton, Budget& budget, states::Pass& pass) override {
    next_order(std::max<std::uint64_t>(budget.memory_limit(), 1));
    Automaton copy = automaton;
    broadcast(copy);
    return states::search_as_rank(copy, budget, pass);
  }

  [[nodiscard]] bool serve() const {
    if (rank_ == 0) return false;
    while (const std::uint64_t memory_limit = next_order(0)) {
      Automaton automaton;
      broadcast(automaton);
      const SearchOptions options{.memory_limit = memory_limit};
      Budget budget(options);
      states::Pass pass;
      states::search_as_rank(automaton, budget, pass);
    }
    return true;
  }

 private:
  int rank_ = 0;
};

Ranks::Ranks() : session_(started_as_rank() ? std::make_unique<Session>() : nullptr) {}

Ranks::~Ranks() = default;

bool Ranks::serve() { return session_ && session_->serve(); }

}  // namespace aqs::check
