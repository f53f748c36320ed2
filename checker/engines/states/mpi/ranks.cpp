#include "checker/engines/states/mpi/ranks.hpp"

#include <mpi.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include "checker/engines/states/mpi/rank_search.hpp"
#include "checker/engines/states/search/cluster.hpp"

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
  each(it.layout, it.spurious, it.orders_births, it.named_threads, it.first_headers,
       it.first_statics, it.instructions, it.edges, it.sources, it.usage, it.racy, it.footprints,
       it.register_uses);
  for (states::Futures& futures : it.futures) each(futures.footprints, futures.register_uses);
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

int size_of(MPI_Comm group) {
  int size = 1;
  MPI_Comm_size(group, &size);
  return size;
}

bool all_have(const std::string& text, MPI_Comm group) {
  const std::uint64_t own = std::hash<std::string>{}(text);
  std::uint64_t first = own;
  MPI_Bcast(&first, 1, MPI_UINT64_T, 0, group);
  int same = first == own ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &same, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  return same != 0;
}

/// Also divides each machine's memory. Machines need not have the same folders.
bool ranks_have_one_task(std::span<const std::string> arguments) {
  MPI_Comm neighbours = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &neighbours);
  share_memory_among(static_cast<unsigned>(size_of(neighbours)));
  std::string command;
  for (const std::string& word : arguments) command.append(word).push_back('\0');
  std::error_code no_folder;
  const bool same = all_have(command, MPI_COMM_WORLD) &&
                    all_have(std::filesystem::current_path(no_folder), neighbours);
  MPI_Comm_free(&neighbours);
  return same;
}

}  // namespace

class Ranks::Session final : public states::Cluster {
 public:
  Session() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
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

Ranks::Ranks(const Launch& launch, std::span<const std::string> arguments) {
  if (launch.kind == Launch::Kind::tasks) why_alone_ = "its launcher offers no MPI";
  if (launch.kind != Launch::Kind::mpi) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  // The launcher shows each rank a terminal, whatever its own output is.
  setenv("NO_COLOR", "1", 0);
  if (size_of(MPI_COMM_WORLD) == 1) {
    if (launch.has_peers) why_alone_ = "this build's MPI library does not fit its launcher";
  } else if (ranks_have_one_task(arguments)) {
    session_ = std::make_unique<Session>();
    return;
  } else {
    why_alone_ = "their arguments or folders differ";
  }
  MPI_Finalize();
}

Ranks::~Ranks() = default;

bool Ranks::serve() { return session_ && session_->serve(); }

}  // namespace aqs::check
