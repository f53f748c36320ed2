// Locks whose owner waits for no other thread. That is only contention, unless it has no task.

#include <fmt/format.h>

#include "scenarios/dumps/analysis/analysis.hpp"

namespace aqs::check::dumps {
namespace {

void report_leak(Inquiry& inquiry, const Resource& lock) {
  Finding finding{
      .kind = Hang::leaked_lock,
      .summary = "A lock's owner has gone back to its pool: a task ended without unlocking it.",
      .parties = {inquiry.party(*lock.owner,
                                fmt::format("holds {} and has no task", describe(lock)))},
      .to_settle =
          "Look for a lock() with no unlock() in a finally block. Only a later task on the same "
          "thread could still unlock it."};
  for (Party& party : inquiry.waiting_parties(lock.waiters))
    finding.parties.push_back(std::move(party));

  Reenactment& play = finding.reenactment;
  Role waiter = inquiry.role(lock.waiters[0]);
  waiter.waits = play.add(prop_for(lock), inquiry.wants_shared(lock.waiters[0]));
  Role owner = inquiry.role(*lock.owner);
  owner.holds = Use{waiter.waits->prop};
  play.roles = {owner, waiter};
  inquiry.report(std::move(finding));
}

}  // namespace

void find_inactive_owners(Inquiry& inquiry) {
  std::vector<bool> reported(inquiry.dump.threads.size());
  for (const Resource& lock : inquiry.graph.resources()) {
    if (!lock.owner || lock.waiters.empty()) continue;
    const Activity activity = inquiry.graph.behaviour(*lock.owner).activity;
    if (activity == Activity::idle && !is_monitor(lock.target)) {
      // The waiters for its other locks are listed as blocked in the first finding.
      if (!reported[*lock.owner]) report_leak(inquiry, lock);
      reported[*lock.owner] = true;
    } else if (activity != Activity::waiting) {
      inquiry.notes.push_back(fmt::format("{}: its owner {} {}.", inquiry.who_waits(lock),

                                          inquiry.who(*lock.owner),
                                          inquiry.activity_of(*lock.owner)));
    }
  }
}

}  // namespace aqs::check::dumps
