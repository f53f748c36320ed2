#include "checker/engines/states/search/parallel_search.hpp"

#include <atomic>
#include <exception>
#include <limits>
#include <memory>
#include <mutex>
#include <shared_mutex>
#include <system_error>
#include <thread>

#include "checker/engines/states/search/depth_search.hpp"

namespace aqs::check::states {
namespace {

constexpr std::uint32_t kCheckpointsPerBudgetCheck = 16;
/// Each worker may insert a few hundred states before it sees that the set must grow.
constexpr unsigned kMostWorkers = 1024;
constexpr std::size_t kSetBytesPerWorker = std::size_t{64} << 10;

/// Unwinds a worker once the pass is over.
struct Cancelled {};

class WorkerPool final : public SearchHost {
 public:
  WorkerPool(const Automaton& automaton, const PassOptions& options, Budget& budget, Pass& pass)
      : automaton_(automaton), options_(options), budget_(budget), pass_(pass) {}

  void run() {
    const unsigned workers = std::min(options_.workers, kMostWorkers);
    while (finished_.bytes() < workers * kSetBytesPerWorker) make_room(finished_, budget_, 0);
    {
      std::vector<std::jthread> others;
      try {
        for (unsigned seed = 1; seed < workers; ++seed)
          others.emplace_back([=, this] { work(seed); });
      } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer workers will do.
      }
      work(0);
    }
    pass_.states = states_;
    if (error_ && !pass_.violation) std::rethrow_exception(error_);
  }

  void checkpoint(std::uint64_t added) override {
    const std::uint64_t states = states_ += added;
    if (pauses_wanted_.load(std::memory_order_relaxed) != 0) {
      running_.unlock_shared();
      {
        const std::scoped_lock wait(gate_);
      }
      running_.lock_shared();
    }
    if (states > last_state_.load(std::memory_order_relaxed)) over_ = true;
    if (over_) throw Cancelled{};
    if (states > options_.most_states) throw TooManyStates{};
    if (states > finished_.capacity()) {
      alone([&] {
        if (states > finished_.capacity()) make_room(finished_, budget_, states);
      });
    }
    if (++checkpoints_ % kCheckpointsPerBudgetCheck == 0) {
      const std::scoped_lock lock(books_);
      spend(budget_, states);
    }
  }

  bool resolve(MissingEdge missing) override {
    if (options_.add_edge) {
      alone([&] { options_.add_edge(missing); });
      return true;
    }
    const std::scoped_lock lock(books_);
    if (pass_.missing_edges.empty()) last_state_ = states_allowed_after_missing_edge(states_);
    pass_.missing_edges.insert(missing);
    return false;
  }

 private:
  void work(unsigned seed) {
    const std::shared_lock running(running_);
    if (over_) return;
    std::vector<bool> taken;
    std::unique_ptr<DepthSearch> search;
    try {
      search = std::make_unique<DepthSearch>(automaton_, finished_, *this, seed);
      if (options_.record_edges) search->walker().stepper.record_edges(taken);
      if (std::optional<Path> found = search->explore(search->walker().start())) {
        const std::scoped_lock lock(books_);
        if (!pass_.violation) pass_.violation = std::move(found);
        over_ = true;
      }
      search->flush();
    } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): whoever ended the pass said why.
    } catch (...) {
      const std::scoped_lock lock(books_);
      if (!error_) error_ = std::current_exception();
      if (search) states_ += search->open_count();
      over_ = true;
    }
    const std::scoped_lock lock(books_);
    if (search) {
      Stepper& stepper = search->walker().stepper;
      pass_.doubts.add(stepper.doubts());
      for (std::size_t set = 0; const TakenBlocks::Way way : stepper.taken_blocks().ways) {
        pass_.taken_blocks.add(set++, way);
      }
    }
    pass_.taken_edges.resize(std::max(pass_.taken_edges.size(), taken.size()));
    for (std::size_t edge = 0; edge < taken.size(); ++edge) {
      if (taken[edge]) pass_.taken_edges[edge] = true;
    }
  }

  /// Runs `change` while every other worker waits at a checkpoint.
  template <class Change>
  void alone(Change change) {
    ++pauses_wanted_;
    running_.unlock_shared();
    std::exception_ptr error;
    {
      const std::scoped_lock gate(gate_);
      const std::scoped_lock exclusive(running_);
      try {
        if (!over_) change();
      } catch (...) {
        error = std::current_exception();
        over_ = true;
      }
      --pauses_wanted_;
    }
    running_.lock_shared();
    if (error) std::rethrow_exception(error);
    if (over_) throw Cancelled{};
  }

  const Automaton& automaton_;
  const PassOptions& options_;
  Budget& budget_;
  Pass& pass_;
  StateSet finished_;

  // Written at each checkpoint, so kept off the cache line that each lookup reads.
  alignas(64) std::atomic<std::uint64_t> states_ = 0;
  std::atomic<std::uint64_t> last_state_ = std::numeric_limits<std::uint64_t>::max();
  std::atomic<std::uint32_t> checkpoints_ = 0;
  std::atomic<int> pauses_wanted_ = 0;
  std::atomic<bool> over_ = false;
  std::shared_mutex running_;
  std::mutex gate_;
  std::mutex books_;  // For the budget, the pass and the error.
  std::exception_ptr error_;
};

}  // namespace

void spend(Budget& budget, std::uint64_t explored) {
  if (const std::optional<std::string> reason = budget.check(explored)) throw CutShort(*reason);
}

void make_room(StateSet& set, Budget& budget, std::uint64_t explored) {
  constexpr std::size_t kSmall = std::size_t{32} << 20;
  constexpr std::size_t kSlack = std::size_t{8} << 20;  // Rounding, and pages in transit.
  std::size_t extra = set.bytes() < kSmall ? 3 * set.bytes() : set.bytes();
  while (const std::optional<std::string> reason = budget.check(explored, extra + kSlack)) {
    extra = extra / 4 * 3;
    if (extra < set.bytes() / 8) throw CutShort(*reason);
  }
  set.grow(set.bytes() + extra, [&] { spend(budget, explored); });
}

void search_in_parallel(const Automaton& automaton, const PassOptions& options, Budget& budget,
                        Pass& pass) {
  WorkerPool(automaton, options, budget, pass).run();
}

}  // namespace aqs::check::states
