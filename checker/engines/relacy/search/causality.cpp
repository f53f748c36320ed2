#include "checker/engines/relacy/search/causality.hpp"

#include <algorithm>
#include <functional>

namespace aqs::check::relacy {

void Causality::truncate(StepNumber steps) {
  for (; size() > steps; steps_.pop_back()) {
    const Step& step = steps_.back();
    last_step_[step.thread] = step.previous;
    for (; accesses_.size() > step.first_access; accesses_.pop_back()) {
      last_access_[accesses_.back().location] = accesses_.back().previous;
    }
  }
}

std::span<const Causality::StepNumber> Causality::add(ThreadIndex thread,
                                                      std::span<const Access> footprint) {
  const StepNumber previous = last_step_[thread];
  Clock clock = steps_[previous].clock;
  last_step_[thread] = size() + 1;
  clock[thread] = static_cast<std::int32_t>(size() + 1);
  steps_.push_back({.thread = thread,
                    .previous = previous,
                    .first_access = static_cast<std::uint32_t>(accesses_.size())});

  conflicts_.clear();
  for (const Access& access : footprint) record(access, clock);
  // Newest first, so that a conflict which another one implies is covered by the time it comes up.
  if (conflicts_.size() > 1) std::ranges::sort(conflicts_, std::greater{});
  races_.clear();
  for (const Conflict& conflict : conflicts_) {
    if (covers(clock, conflict.step)) continue;
    if (!conflict.waited) races_.push_back(conflict.step);
    const Clock& other = steps_[conflict.step].clock;
    for (std::size_t at = 0; at < kMaxThreads; ++at) clock[at] = std::max(clock[at], other[at]);
  }
  steps_.back().clock = clock;
  return races_;
}

void Causality::record(const Access& access, const Clock& known) {
  if (access.location >= last_access_.size()) last_access_.resize(access.location + 1);
  const std::uint32_t previous = last_access_[access.location];
  const std::uint32_t last_write = accesses_[previous].last_write;
  const auto conflict_with = [&](std::uint32_t other, bool waited) {
    const StepNumber step = accesses_[other].step;
    if (!covers(known, step)) conflicts_.push_back({step, waited});
  };
  conflict_with(last_write, access.waited);
  if (access.writes) {
    for (std::uint32_t read = previous; read != last_write; read = accesses_[read].previous) {
      conflict_with(read, false);
    }
  }
  const auto index = static_cast<std::uint32_t>(accesses_.size());
  accesses_.push_back({access.location, size(), previous, access.writes ? index : last_write});
  last_access_[access.location] = index;
}

ThreadSet Causality::could_precede(StepNumber raced) const {
  ThreadSet threads = 0;
  for (StepNumber number = raced + 1; number < size(); ++number) {
    const Step& step = steps_[number];
    if (step.previous >= raced) continue;
    const auto is_late = [&](std::int32_t seen) { return static_cast<StepNumber>(seen) >= raced; };
    if (std::ranges::count_if(step.clock, is_late) == 1) threads |= only(step.thread);
  }
  // The newest step may touch other locations once it sees another value, and so conflict with
  // steps that it commutes with here. It is only known to be able to go first if no other can.
  return threads != 0 ? threads : only(steps_.back().thread);
}

bool Causality::is_after_last_write(ThreadIndex thread, LocationId location) const {
  if (location >= last_access_.size()) return true;
  const PastAccess& write = accesses_[accesses_[last_access_[location]].last_write];
  return covers(steps_[last_step_[thread]].clock, write.step);
}

}  // namespace aqs::check::relacy
