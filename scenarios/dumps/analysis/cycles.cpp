// Threads that each hold what the next one waits for.

#include <fmt/format.h>

#include <algorithm>

#include "reports/text/phrases.hpp"
#include "scenarios/dumps/analysis/analysis.hpp"
#include "scenarios/dumps/words.hpp"

namespace aqs::check::dumps {
namespace {

constexpr std::size_t kLongestReenactedCycle = 6;

/// One thread takes its lock and pauses; the others then queue up behind it one by one, and it
/// closes the ring. That leaves a search almost nothing to interleave.
Reproducer reenact(const Analysis& analysis, std::span<const ThreadAt> cycle) {
  const std::size_t size = std::min(cycle.size(), kLongestReenactedCycle);
  Reproducer reproducer;
  if (size < cycle.size()) {
    reproducer.simplification =
        fmt::format("The cycle of {} threads is shortened to {}.", cycle.size(), size);
  }
  std::vector<Use> waits;
  for (std::size_t at = 0; at < size; ++at) {
    const ThreadAt waiter = at + 1 == size ? cycle.back() : cycle[at];
    waits.push_back(reproducer.add(sync_object_for(*analysis.graph.awaited_by(waiter)),
                                   analysis.wants_shared(waiter)));
  }
  if (size == 1) reproducer.objects[0].type = SyncObject::Type::non_reentrant_lock;
  for (std::size_t turn = 0; turn < size; ++turn) {
    const std::size_t at = (size - turn) % size;
    ThreadPlan plan = analysis.plan(cycle[at]);
    const ThreadAt previous = at == 0 ? cycle.back() : cycle[at - 1];
    plan.holds = Use{waits[(at + size - 1) % size].object,
                     analysis.graph.awaited_by(previous)->read_holder.has_value()};
    plan.waits = waits[at];
    plan.lets_others_start = turn == 0 && size > 1;
    reproducer.threads.push_back(std::move(plan));
  }
  return reproducer;
}

}  // namespace

Finding cycle_finding(const Analysis& analysis, std::span<const ThreadAt> cycle) {
  Finding finding{.kind = Hang::lock_cycle, .reproducer = reenact(analysis, cycle)};
  finding.summary =
      cycle.size() == 1
          ? "A thread waits for a lock that it holds itself, and that is not reentrant."
          : fmt::format("{} threads each wait for what the next one holds.", cycle.size());
  ThreadAt previous = cycle.back();
  for (const ThreadAt thread : cycle) {
    const Resource& held = *analysis.graph.awaited_by(previous);
    finding.parties.push_back(analysis.waiting_party(
        thread,
        fmt::format("{} {}{} and", analysis.graph.next(previous) == thread ? "holds" : "may hold",
                    held.read_holder ? "the read lock of " : "", describe(held))));
    previous = thread;
  }
  return finding;
}

void find_cycles(Analysis& analysis) {
  for (const std::vector<ThreadAt>& cycle : analysis.graph.cycles()) {
    const auto timed = std::ranges::find_if(
        cycle, [&](ThreadAt thread) { return analysis.graph.behaviour(thread).wait->timed; });
    const bool lasts = std::ranges::all_of(
        cycle, [&](ThreadAt thread) { return analysis.pasts[thread].same_wait_for > 1; });
    if (timed != cycle.end() && !lasts) {
      analysis.notes.push_back(fmt::format(
          "{} is in a cycle of {}, but its wait for {} has a timeout.", analysis.who(*timed),
          counted(cycle.size(), "threads"), analysis.awaited_by(*timed)));
      continue;
    }
    Finding finding = cycle_finding(analysis, cycle);
    finding.certain = timed == cycle.end();
    if (!finding.certain) {
      finding.remarks.push_back(fmt::format(
          "The wait of {} has a timeout, which the scenario leaves out.", analysis.who(*timed)));
      finding.to_settle = "See whether it gives up the lock that it holds when the time is over.";
    }
    if (analysis.dump.threads[cycle[0]].in_reported_deadlock) {
      finding.remarks.emplace_back("The JVM reports this deadlock too.");
    } else if (analysis.dump.form == Form::hotspot) {
      finding.remarks.emplace_back(
          "The JVM's own report of deadlocks does not mention it in this dump.");
    }
    analysis.report(std::move(finding));
  }
}

}  // namespace aqs::check::dumps
