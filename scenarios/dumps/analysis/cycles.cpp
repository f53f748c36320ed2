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
Reenactment reenact(const Inquiry& inquiry, std::span<const ThreadAt> cycle) {
  const std::size_t size = std::min(cycle.size(), kLongestReenactedCycle);
  Reenactment play;
  if (size < cycle.size()) {
    play.simplification =
        fmt::format("The cycle of {} threads is shortened to {}.", cycle.size(), size);
  }
  std::vector<Use> waits;
  for (std::size_t at = 0; at < size; ++at) {
    const ThreadAt waiter = at + 1 == size ? cycle.back() : cycle[at];
    waits.push_back(
        play.add(prop_for(*inquiry.graph.awaited_by(waiter)), inquiry.wants_shared(waiter)));
  }
  if (size == 1) play.props[0].type = Prop::Type::non_reentrant_lock;
  for (std::size_t turn = 0; turn < size; ++turn) {
    const std::size_t at = (size - turn) % size;
    Role role = inquiry.role(cycle[at]);
    const ThreadAt previous = at == 0 ? cycle.back() : cycle[at - 1];
    role.holds = Use{waits[(at + size - 1) % size].prop,
                     inquiry.graph.awaited_by(previous)->read_holder.has_value()};
    role.waits = waits[at];
    role.lets_others_start = turn == 0 && size > 1;
    play.roles.push_back(std::move(role));
  }
  return play;
}

}  // namespace

Finding cycle_finding(const Inquiry& inquiry, std::span<const ThreadAt> cycle) {
  Finding finding{.kind = Hang::lock_cycle, .reenactment = reenact(inquiry, cycle)};
  finding.summary =
      cycle.size() == 1
          ? "A thread waits for a lock that it holds itself, and that is not reentrant."
          : fmt::format("{} threads each wait for what the next one holds.", cycle.size());
  ThreadAt previous = cycle.back();
  for (const ThreadAt thread : cycle) {
    const Resource& held = *inquiry.graph.awaited_by(previous);
    finding.parties.push_back(inquiry.waiting_party(
        thread,
        fmt::format("{} {}{} and", inquiry.graph.next(previous) == thread ? "holds" : "may hold",
                    held.read_holder ? "the read lock of " : "", describe(held))));
    previous = thread;
  }
  return finding;
}

void find_cycles(Inquiry& inquiry) {
  for (const std::vector<ThreadAt>& cycle : inquiry.graph.cycles()) {
    const auto timed = std::ranges::find_if(
        cycle, [&](ThreadAt thread) { return inquiry.graph.behaviour(thread).wait->timed; });
    const bool lasts = std::ranges::all_of(
        cycle, [&](ThreadAt thread) { return inquiry.pasts[thread].same_wait_for > 1; });
    if (timed != cycle.end() && !lasts) {
      inquiry.notes.push_back(fmt::format(
          "{} is in a cycle of {}, but its wait for {} has a timeout.", inquiry.who(*timed),
          counted(cycle.size(), "threads"), inquiry.awaited_by(*timed)));
      continue;
    }
    Finding finding = cycle_finding(inquiry, cycle);
    finding.certain = timed == cycle.end();
    if (!finding.certain) {
      finding.remarks.push_back(fmt::format(
          "The wait of {} has a timeout, which the scenario leaves out.", inquiry.who(*timed)));
      finding.to_settle = "See whether it gives up the lock that it holds when the time is over.";
    }
    if (inquiry.dump.threads[cycle[0]].in_reported_deadlock) {
      finding.remarks.emplace_back("The JVM reports this deadlock too.");
    } else if (inquiry.dump.form == Form::hotspot) {
      finding.remarks.emplace_back(
          "The JVM's own report of deadlocks does not mention it in this dump.");
    }
    inquiry.report(std::move(finding));
  }
}

}  // namespace aqs::check::dumps
