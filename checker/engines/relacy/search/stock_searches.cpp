// Relacy's own schedulers, behind our interface. They are told which threads are blocked, and make
// every decision as they would inside Relacy.

#include <memory>
#include <span>

#include "checker/engines/relacy/binding/library.hpp"
#include "checker/engines/relacy/search/search.hpp"

namespace aqs::check::relacy {
namespace {

/// Relacy starts with some thread running, and counts leaving it as a preemption. Its thread 0 is
/// therefore none of ours, and blocks at once.
constexpr rl::thread_id_t kRelacyThreads = kMaxThreads + 1;

template <class Stock>
struct StockSetup {
  rl::test_params params;
  typename Stock::shared_context_t shared;
};

template <class Stock>
class StockSearch : public Search, private StockSetup<Stock>, protected Stock {
 public:
  explicit StockSearch(const SearchOptions& options)
      : Stock(this->params, this->shared, kMaxThreads),
        exhaustive_(options.search == RelacySearch::full) {
    this->params.context_bound = options.bound;
  }

  std::optional<ThreadIndex> pick(ThreadSet ready) override {
    set_ready(ready);
    rl::unpark_reason reason{};
    return static_cast<ThreadIndex>(this->schedule(reason, 0) - 1);
  }
  bool flip() override { return this->rand(2, rl::sched_type_user) != 0; }
  [[nodiscard]] bool is_exhaustive() const override { return exhaustive_; }

 protected:
  void begin(rl::iteration_t iteration) {
    set_ready(0);
    this->iteration_begin(iteration);
    this->block_thread(0, false);
  }

 private:
  void set_ready(ThreadSet ready) {
    for (ThreadSet changed = ready ^ ready_; changed != 0; changed &= changed - 1) {
      const ThreadIndex thread = first_of(changed);
      if (holds(ready, thread)) {
        this->unblock_thread(thread + 1);
      } else {
        this->block_thread(thread + 1, false);
      }
    }
    ready_ = ready;
  }

  bool exhaustive_;
  ThreadSet ready_ = 0;
};

template <class Stock>
class TreeSearch final : public StockSearch<Stock> {
 public:
  using StockSearch<Stock>::StockSearch;

  void take(const Task& task) override {
    prefix_ = task.prefix;
    this->stree_.clear();
    // Relacy never comes back to a fork at which the last way is the one taken.
    for (const Decision& decision : prefix_) {
      this->stree_.push_back({.count_ = decision.taken + 1U, .index_ = decision.taken});
    }
    repeat();
  }
  bool advance() override {
    if (this->iteration_end()) {
      this->stree_.resize(prefix_.size());
      return false;
    }
    repeat();
    return true;
  }
  void repeat() override { this->begin(1); }

  [[nodiscard]] Path path() const override {
    Path path = prefix_;
    for (const auto& fork : std::span(this->stree_).subspan(prefix_.size())) {
      path.push_back({.taken = static_cast<std::uint8_t>(fork.index_),
                      .wanted = only(fork.count_) - 1,
                      .earlier = only(fork.index_) - 1});
    }
    return path;
  }

 private:
  Path prefix_;
};

class RandomSearch final : public StockSearch<rl::random_scheduler<kRelacyThreads>> {
 public:
  explicit RandomSearch(const SearchOptions& options) : StockSearch(options), seed_(options.seed) {}

  void take(const Task& task) override {
    run_ = task.first_run;
    end_ = task.first_run + task.runs;
    repeat();
  }
  bool advance() override {
    if (++run_ == end_) return false;
    repeat();
    return true;
  }
  void repeat() override {
    // Relacy seeds its generator with the iteration's number, and does well only below 2^32.
    constexpr std::uint64_t kGoldenRatio = 0x9E37'79B9'7F4A'7C15;
    begin(static_cast<std::uint32_t>((seed_ * kGoldenRatio >> 32) + run_));
  }
  [[nodiscard]] Path path() const override { return {}; }

 private:
  std::uint64_t seed_;
  std::uint64_t run_ = 0;
  std::uint64_t end_ = 0;
};

}  // namespace

std::unique_ptr<Search> make_stock_search(const SearchOptions& options) {
  if (options.search == RelacySearch::random) return std::make_unique<RandomSearch>(options);
  if (options.search == RelacySearch::bounded) {
    return std::make_unique<TreeSearch<rl::context_bound_scheduler<kRelacyThreads>>>(options);
  }
  return std::make_unique<TreeSearch<rl::full_search_scheduler<kRelacyThreads>>>(options);
}

}  // namespace aqs::check::relacy
