// Threads that go round in circles, and what it means when nobody can move.

#include <algorithm>
#include <array>
#include <iterator>

#include "checker/engines/relacy/binding/execution.hpp"
#include "checker/engines/relacy/binding/iteration.hpp"

namespace aqs::check::relacy {
namespace {

/// How many earlier visits to a state are tried as the beginning of an iteration.
constexpr int kVisitsTried = 16;

}  // namespace

void Execution::look_back(ThreadIndex thread) {
  Thread& self = threads_[thread];
  const auto end = static_cast<std::uint32_t>(log_.size());
  std::uint32_t begin = self.state->last_visit;
  // What was read in an earlier stage cannot be put after another thread's write.
  for (int tried = 0; tried < kVisitsTried && begin != kNever && begin >= stage_begin_; ++tried) {
    if (Iteration(log_, begin, end, locations_).left_no_mark(!settings_.reclaim)) {
      stalled_ |= only(thread);
      self.iteration_begin = begin;
      self.iteration_end = end;
      return;
    }
    if (judge_cycle(begin)) return;
    begin = log_[begin].previous_visit;
  }
  if (++repeated_ops_ > kMaxRepeatedOps) ending_ = Ending::endless;
}

// Returns whether the ops from `begin` on are a cycle that ends the execution.
bool Execution::judge_cycle(std::uint32_t begin) {
  const Iteration iteration(log_, begin, static_cast<std::uint32_t>(log_.size()), locations_);
  std::array<const LocalState*, kMaxThreads> states{};
  std::ranges::transform(threads_, states.begin(), &Thread::state);
  if (cut_ || !iteration.restored_everything(states)) return false;

  ThreadSet starved = ready_ | stalled_ | timed_sleepers();
  for (const LogEntry& entry : iteration.entries()) starved &= ~only(entry.thread);
  const bool progress = std::ranges::any_of(iteration.entries(), shows_progress);
  const bool luck = std::ranges::any_of(iteration.entries(), needed_luck);
  const bool can_last = starved == 0 && !luck;
  if (can_last && !progress) {
    cycle_start_ = begin;
    ending_ = Ending::livelock;
  } else if (can_last) {
    cut_ = {log_[begin].step, Ending::complete};
  } else if ((progress || luck) && scheduler_.is_exhaustive()) {
    cut_ = {log_[begin].step, Ending::redundant};
  } else {
    return false;  // It may be part of a livelock in which the starved threads move too.
  }
  return true;
}

ThreadSet Execution::timed_sleepers() const {
  ThreadSet sleepers = 0;
  if (staged_) return sleepers;
  for (ThreadSet rest = started_ & ~finished_ & ~stalled_; rest != 0; rest &= rest - 1) {
    if (threads_[first_of(rest)].state->op.kind == OpKind::timed_park) {
      sleepers |= only(first_of(rest));
    }
  }
  return sleepers;
}

void Execution::settle() {
  if (started_ == finished_) {
    const auto last = std::ranges::find(specs_, Start::last, &ThreadSpec::start);
    const auto thread = static_cast<ThreadIndex>(last - specs_.begin());
    if (last != specs_.end() && !holds(started_, thread)) return start(thread, true);
    ending_ = Ending::complete;
    return;
  }

  // Those that chose to wait, and would have done otherwise had they come later.
  ThreadSet too_early = timed_sleepers();
  Log cycle;
  for (ThreadSet rest = stalled_; rest != 0; rest &= rest - 1) {
    const ThreadIndex thread = first_of(rest);
    const Iteration iteration(log_, threads_[thread].iteration_begin,
                              threads_[thread].iteration_end, locations_);
    if (!iteration.would_repeat()) too_early |= only(thread);
    for (const LogEntry& entry : iteration.entries()) {
      if (entry.thread != thread) continue;
      if (needed_luck(entry)) too_early |= only(thread);
      cycle.push_back(entry);
    }
  }

  if (too_early != 0 && scheduler_.is_exhaustive()) {
    ending_ = Ending::redundant;
  } else if (too_early != 0) {
    for (ThreadSet rest = too_early; rest != 0; rest &= rest - 1) {
      Thread& self = threads_[first_of(rest)];
      if (holds(stalled_, first_of(rest))) {
        self.unlucky = true;
      } else {
        self.wake = Wake::timeout;
      }
      stalled_ &= ~only(first_of(rest));
      refresh(first_of(rest));
    }
  } else if (cycle.empty()) {
    ending_ = Ending::hang;
  } else if (std::ranges::any_of(cycle, shows_progress)) {
    ending_ = Ending::complete;
  } else {
    cycle_start_ = log_.size();
    log_.insert(log_.end(), cycle.begin(), cycle.end());
    ending_ = Ending::livelock;
  }
}

}  // namespace aqs::check::relacy
