// Dynamic partial-order reduction with source sets and sleep sets: Algorithm 1 of Abdulla, Aronis,
// Jonsson and Sagonas, "Optimal Dynamic Partial Order Reduction" (POPL 2014). It completes one
// execution for each class of equivalent interleavings. A load also branches over the stores that
// it may read, as in Norris and Demsky, "CDSChecker: Checking Concurrent Data Structures Written
// with C/C++ Atomics" (OOPSLA 2013).
//
// Where this departs from them:
//  - There are no wake-up trees, so some executions are begun and then found to be redundant.
//  - A step may hold choices (a timeout, an old value). All are explored before another thread is
//    tried, and the thread then sleeps until something conflicts with any of them.
//  - Stores take effect in the order in which they run, as Relacy has it. CDSChecker leaves that
//    order open, and lets a load read a store that has not run yet.
//  - A load reads an old value only if it could not have run before the newer store instead.
//  - They assume that all executions end. One that comes back to an earlier state is cut there.
//  - A task begins in the middle of the tree. It learns what the threads that sleep there would do
//    by rehearsing their steps, so tasks share nothing but a path.

#include <array>
#include <memory>
#include <vector>

#include "checker/engines/relacy/search/causality.hpp"
#include "checker/engines/relacy/search/search.hpp"

namespace aqs::check::relacy {
namespace {

constexpr Ways kBothWays = 0b11;

class DporSearch final : public Search {
 public:
  void take(const Task& task) override {
    prefix_ = task.prefix;
    path_.clear();
    causality_.truncate(0);
    points_[0].tried.clear();
    follow_prefix(0);
    repeat();
  }

  bool advance() override {
    for (; path_.size() > floor_; path_.pop_back()) {
      Decision& decision = path_.back();
      const Ways left = decision.wanted & ~decision.earlier & ~only(decision.taken);
      if (left == 0) continue;
      decision.earlier |= only(decision.taken);
      decision.taken = first_of(left);
      rewind_to(path_.size() - 1);
      return true;
    }
    if (!rehearsing_) return false;
    const Ways rehearsed = path_.back().earlier | only(path_.back().taken);
    path_.pop_back();
    rewind_to(path_.size());
    follow_prefix(rehearsed);
    return true;
  }

  void repeat() override {
    cursor_ = steps_ = 0;
    diverged_ = false;
  }

  std::optional<ThreadIndex> pick(ThreadSet ready) override {
    if (cursor_ == path_.size()) {
      const ThreadSet awake = ready & ~points_[steps_].asleep;
      if (awake == 0 || rehearsing_) return std::nullopt;
      // Staying with a thread keeps preemptions few, and traces readable.
      const ThreadIndex thread = steps_ != 0 && holds(awake, running_) ? running_ : first_of(awake);
      path_.push_back({thread, true, ready, only(thread)});
    }
    const Decision& decision = path_[cursor_];
    diverged_ = diverged_ || !decision.picks_thread || decision.offered != ready;
    if (diverged_) return std::nullopt;
    points_[steps_].decision = cursor_++;
    return running_ = decision.taken;
  }

  bool flip() override { return decide(kBothWays); }

  bool reads_past(LocationId location) override {
    // Otherwise the load races with the store, and reversing the race gives it the same value.
    const bool is_needed =
        cursor_ == path_.size() && causality_.is_after_last_write(running_, location);
    return decide(is_needed ? kBothWays : only(0));
  }

  void stepped(std::span<const Access> footprint) override {
    if (++steps_ <= causality_.size()) return;
    for (const Causality::StepNumber raced : causality_.add(running_, footprint)) reverse(raced);
    put_to_sleep(footprint);
  }

  // The races that the rest of the execution would have shown are lost, so every thread is tried
  // at every point of the cycle.
  void cycled(std::uint32_t steps) override {
    for (std::size_t step = steps; step < steps_; ++step) {
      Decision& decision = path_[points_[step].decision];
      decision.wanted |= decision.offered & ~points_[step].asleep;
    }
  }

  [[nodiscard]] bool is_exhaustive() const override { return true; }
  [[nodiscard]] Path path() const override { return path_; }
  [[nodiscard]] bool was_rehearsal() const override { return rehearsing_; }
  [[nodiscard]] bool diverged() const override { return diverged_ || cursor_ < path_.size(); }

 private:
  struct TriedAccess {
    Access access;
    ThreadIndex thread = 0;
  };
  /// The state before a step.
  struct Point {
    std::size_t decision = 0;
    ThreadSet asleep = 0;
    /// For a sleeper, the point from which its step was tried.
    std::array<std::uint32_t, kMaxThreads> tried_at{};
    std::vector<TriedAccess> tried;  ///< By all the steps taken from here so far.
  };

  bool decide(Ways wanted) {
    if (cursor_ == path_.size()) path_.push_back({.offered = kBothWays, .wanted = wanted});
    const Decision& decision = path_[cursor_++];
    diverged_ = diverged_ || decision.picks_thread;
    return !diverged_ && decision.taken != 0;
  }

  /// Extends the path along the prefix, as far as the next step that has yet to be rehearsed.
  void follow_prefix(Ways rehearsed) {
    rehearsing_ = false;
    for (; path_.size() < prefix_.size() && !rehearsing_; rehearsed = 0) {
      Decision& decision = path_.emplace_back(prefix_[path_.size()]);
      const Ways unknown = decision.picks_thread ? decision.earlier & ~rehearsed : 0;
      rehearsing_ = unknown != 0;
      if (!rehearsing_) continue;
      decision.taken = first_of(unknown);
      decision.earlier = rehearsed;
    }
    floor_ = path_.size();
  }

  /// Forgets the step that makes the decision at `index`, and all later ones.
  void rewind_to(std::size_t index) {
    Causality::StepNumber kept = causality_.size() - 1;
    while (points_[kept].decision > index) --kept;
    causality_.truncate(kept);
    repeat();
  }

  /// Makes sure that some execution puts the newest step before the step `raced`.
  void reverse(Causality::StepNumber raced) {
    const Point& point = points_[raced - 1];
    Decision& decision = path_[point.decision];
    const ThreadSet sources = causality_.could_precede(raced) & decision.offered;
    if (sources == 0 || (sources & (decision.wanted | point.asleep)) != 0) return;
    decision.wanted |= only(holds(sources, running_) ? running_ : first_of(sources));
  }

  /// Works out who sleeps after the newest step: those tried before it, or asleep, that commute.
  void put_to_sleep(std::span<const Access> footprint) {
    if (points_.size() == steps_) points_.emplace_back();
    Point& before = points_[steps_ - 1];
    Point& after = points_[steps_];
    after.tried.clear();
    after.asleep = 0;
    const ThreadSet earlier = path_[before.decision].earlier;
    for (ThreadSet rest = before.asleep | earlier; rest != 0; rest &= rest - 1) {
      const ThreadIndex thread = first_of(rest);
      after.tried_at[thread] = holds(earlier, thread) ? steps_ - 1 : before.tried_at[thread];
      if (commute(points_[after.tried_at[thread]], thread, footprint)) after.asleep |= only(thread);
    }
    for (const Access& access : footprint) before.tried.push_back({access, running_});
  }

  static bool commute(const Point& point, ThreadIndex sleeper, std::span<const Access> footprint) {
    for (const auto& [theirs, thread] : point.tried) {
      if (thread != sleeper) continue;
      for (const Access& ours : footprint) {
        if (ours.location == theirs.location && (ours.writes || theirs.writes)) return false;
      }
    }
    return true;
  }

  Path prefix_;
  Path path_;
  std::size_t floor_ = 0;  // Decisions before this one are not for this task to change.
  bool rehearsing_ = false;
  Causality causality_;
  std::vector<Point> points_ = std::vector<Point>(1);

  // How far the running execution has got.
  std::size_t cursor_ = 0;
  Causality::StepNumber steps_ = 0;
  ThreadIndex running_ = 0;
  bool diverged_ = false;
};

}  // namespace

std::unique_ptr<Search> make_dpor_search() { return std::make_unique<DporSearch>(); }

}  // namespace aqs::check::relacy
