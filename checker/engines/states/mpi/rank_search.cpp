#include "checker/engines/states/mpi/rank_search.hpp"

#include <fmt/format.h>

#include <limits>
#include <memory>
#include <thread>
#include <utility>

#include "checker/engines/states/mpi/partition.hpp"
#include "checker/engines/states/mpi/state_exchange.hpp"
#include "checker/engines/states/mpi/termination_detector.hpp"
#include "checker/engines/states/search/depth_search.hpp"

namespace aqs::check::states {
namespace {

/// A rank with little to do waits while another has this much mail, so that inboxes stay small.
constexpr std::uint64_t kBacklogBytes = std::uint64_t{16} << 20;
constexpr std::uint32_t kCheckpointsPerBudgetCheck = 16;
constexpr std::chrono::microseconds kNap{50};

/// Unwinds the search once the pass is over.
struct Cancelled {};

/// Why a rank stopped, in a form that can be gathered.
struct Ending {
  bool violated = false;
  std::array<char, 128> cut_short{};
  std::uint32_t missing_count = 0;
  std::array<MissingEdge, 256> missing_edges{};  ///< Any more are met again in the next pass.
  std::size_t capped_steps = 0;
  int race_bytes = 0;
};

/// Gives rank 0, which has the `endings`, the races of all ranks.
std::set<WeakRace> gather(const std::set<WeakRace>& own, const std::vector<Ending>& endings) {
  std::vector<int> sizes;
  std::vector<int> offsets;
  int total = 0;
  for (const Ending& ending : endings) {
    sizes.push_back(ending.race_bytes);
    offsets.push_back(std::exchange(total, total + ending.race_bytes));
  }
  const std::vector<WeakRace> sent(own.begin(), own.end());
  std::vector<WeakRace> all(static_cast<std::size_t>(total) / sizeof(WeakRace));
  MPI_Gatherv(sent.data(), static_cast<int>(sent.size() * sizeof(WeakRace)), MPI_BYTE, all.data(),
              sizes.data(), offsets.data(), MPI_BYTE, 0, MPI_COMM_WORLD);
  return {all.begin(), all.end()};
}

std::size_t ask(int (*question)(MPI_Comm, int*)) {
  int answer = 0;
  question(MPI_COMM_WORLD, &answer);
  return static_cast<std::size_t>(answer);
}

class RankSearch final : public SearchHost {
 public:
  RankSearch(const Automaton& automaton, Budget& budget)
      : budget_(budget), partition_(automaton, ranks_), search_(automaton, finished_, *this, 0) {}

  Cluster::Report run(Pass& pass) {
    try {
      work();
    } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): the Ending says why.
    } catch (const ReachedRefusal&) {
      ending_.violated = true;  // Rank 0 meets it again, and knows its text.
    } catch (const std::exception& error) {
      std::string_view(error.what()).copy(ending_.cut_short.data(), ending_.cut_short.size() - 1);
    }
    while (!termination_.over()) {
      while (mail_.has_mail()) mail_.take();
      communicate({.idle = true, .stopped = true});
      std::this_thread::sleep_for(kNap);
    }
    return report(pass);
  }

  void checkpoint(std::uint64_t added) override {
    states_ += added;
    attend(false);
    if (states_ > finished_.capacity()) make_room(finished_, budget_, total_states());
    while (is_ahead()) {
      std::this_thread::sleep_for(kNap);
      attend(false);
    }
  }

  bool resolve(MissingEdge missing) override {
    const auto known = std::span(ending_.missing_edges).first(ending_.missing_count);
    if (known.empty()) last_state_ = states_allowed_after_missing_edge(states_);
    if (known.size() < ending_.missing_edges.size() && std::ranges::count(known, missing) == 0) {
      ending_.missing_edges[ending_.missing_count++] = missing;
    }
    return false;
  }

  bool claims(StateView state, const Fingerprint& fingerprint) override {
    const std::size_t owner = partition_.owner_of(state);
    if (owner != rank_) mail_.post(owner, state, fingerprint);
    return owner != rank_;
  }

 private:
  void work() {
    if (const StateView start = search_.walker().start(); partition_.owner_of(start) == rank_) {
      explore(start);
      search_.flush();
    }
    while (!termination_.over()) {
      if (mail_.has_mail()) {
        explore_all(mail_.take());
        search_.flush();
      } else {
        mail_.send_all();
        attend(true);
        std::this_thread::sleep_for(kNap);
      }
    }
  }

  void explore_all(const Batch& batch) {
    for (std::size_t at = 0; at < batch.size(); at += batch[at] + 1U) {
      explore({batch.data() + at + 1, batch[at]});
    }
  }

  void explore(StateView root) {
    ending_.violated = search_.explore(root).has_value();
    if (ending_.violated) throw Cancelled{};
  }

  void communicate(RankStatus mine) {
    mail_.receive();
    mine.states = states_;
    mine.batches_sent = mail_.batches_sent;
    mine.batches_received = mail_.batches_received;
    mine.bytes_sent = mail_.bytes_sent;
    mine.bytes_waiting = mail_.bytes_waiting;
    mine.idle = mine.idle && !mail_.has_mail();
    termination_.advance(mine);
  }

  void attend(bool idle) {
    communicate({.idle = idle});
    if (termination_.over()) return;
    if (states_ > last_state_ || std::ranges::any_of(termination_.latest(), &RankStatus::stopped)) {
      throw Cancelled{};
    }
    if (++checkpoints_ % kCheckpointsPerBudgetCheck == 0) spend(budget_, total_states());
  }

  [[nodiscard]] bool is_ahead() const {
    const std::uint64_t backlog =
        std::ranges::max(termination_.latest(), {}, &RankStatus::bytes_waiting).bytes_waiting;
    return backlog > kBacklogBytes && 2 * termination_.latest()[rank_].bytes_waiting < backlog;
  }

  [[nodiscard]] std::uint64_t total_states() const {
    std::uint64_t total = 0;
    for (const RankStatus& rank : termination_.latest()) total += rank.states;
    return total;
  }

  Cluster::Report report(Pass& pass) {
    const Doubts& doubts = search_.walker().stepper.doubts();
    ending_.capped_steps = doubts.capped_steps;
    ending_.race_bytes = static_cast<int>(doubts.races.size() * sizeof(WeakRace));
    std::vector<Ending> endings(ranks_);
    MPI_Gather(&ending_, sizeof(Ending), MPI_BYTE, endings.data(), sizeof(Ending), MPI_BYTE, 0,
               MPI_COMM_WORLD);
    pass.doubts.races = gather(doubts.races, endings);
    if (rank_ != 0) return Cluster::Report::clean;
    pass.states = total_states();
    for (const RankStatus& rank : termination_.latest()) {
      pass.shares.push_back({.states = rank.states, .bytes_sent = rank.bytes_sent});
    }
    if (std::ranges::any_of(endings, &Ending::violated)) return Cluster::Report::violated;
    for (std::size_t rank = 0; rank < ranks_; ++rank) {
      const Ending& ending = endings[rank];
      if (ending.cut_short[0] != 0) {
        throw CutShort(fmt::format("{} on rank {}", ending.cut_short.data(), rank));
      }
      pass.doubts.capped_steps += ending.capped_steps;
      pass.missing_edges.insert(ending.missing_edges.begin(),
                                ending.missing_edges.begin() + ending.missing_count);
    }
    return Cluster::Report::clean;
  }

  std::size_t rank_ = ask(MPI_Comm_rank);
  std::size_t ranks_ = ask(MPI_Comm_size);
  Budget& budget_;
  Partition partition_;
  StateSet finished_;
  DepthSearch search_;
  StateExchange mail_{ranks_};
  TerminationDetector termination_{ranks_};
  Ending ending_;
  std::uint64_t states_ = 0;
  std::uint64_t last_state_ = std::numeric_limits<std::uint64_t>::max();
  std::uint32_t checkpoints_ = 0;
};

}  // namespace

Cluster::Report search_as_rank(const Automaton& automaton, Budget& budget, Pass& pass) {
  return std::make_unique<RankSearch>(automaton, budget)->run(pass);
}

}  // namespace aqs::check::states
