// Locks whose owner waits for no other thread. That is only contention, unless it has no task.

#include <fmt/format.h>

#include "scenarios/dumps/analysis/analysis.hpp"

namespace aqs::check::dumps {
namespace {

void report_leak(Analysis& analysis, const Resource& lock) {
  Finding finding{
      .kind = Hang::leaked_lock,
      .summary = "A lock's owner has gone back to its pool: a task ended without unlocking it.",
      .parties = {analysis.party(*lock.owner,
                                 fmt::format("holds {} and has no task", describe(lock)))},
      .to_settle =
          "Look for a lock() with no unlock() in a finally block. Only a later task on the same "
          "thread could still unlock it."};
  for (Party& party : analysis.waiting_parties(lock.waiters))
    finding.parties.push_back(std::move(party));

  Reproducer& reproducer = finding.reproducer;
  ThreadPlan waiter = analysis.plan(lock.waiters[0]);
  waiter.waits = reproducer.add(sync_object_for(lock), analysis.wants_shared(lock.waiters[0]));
  ThreadPlan owner = analysis.plan(*lock.owner);
  owner.holds = Use{waiter.waits->object};
  reproducer.threads = {owner, waiter};
  analysis.report(std::move(finding));
}

}  // namespace

void find_inactive_owners(Analysis& analysis) {
  std::vector<bool> reported(analysis.dump.threads.size());
  for (const Resource& lock : analysis.graph.resources()) {
    if (!lock.owner || lock.waiters.empty()) continue;
    const Activity activity = analysis.graph.behaviour(*lock.owner).activity;
    if (activity == Activity::idle && !is_monitor(lock.target)) {
      // The waiters for its other locks are listed as blocked in the first finding.
      if (!reported[*lock.owner]) report_leak(analysis, lock);
      reported[*lock.owner] = true;
    } else if (activity != Activity::waiting) {
      analysis.notes.push_back(fmt::format("{}: its owner {} {}.", analysis.who_waits(lock),

                                           analysis.who(*lock.owner),
                                           analysis.activity_of(*lock.owner)));
    }
  }
}

}  // namespace aqs::check::dumps
