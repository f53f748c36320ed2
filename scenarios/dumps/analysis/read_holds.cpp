// A writer waits for a read-write lock that no writer owns, so some thread holds it for reading.
// No JVM dump says which.

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <unordered_set>

#include "scenarios/dumps/analysis/analysis.hpp"

namespace aqs::check::dumps {
namespace {

class ReadHolds {
 public:
  ReadHolds(Analysis& analysis, const Resource& lock) : analysis_(analysis), lock_(lock) {
    for (const ThreadAt waiter : lock.waiters) {
      (analysis.wants_shared(waiter) ? readers_ : writers_).push_back(waiter);
    }
    // A thread that upgrades is inside a locked call already, so its stack tends to be deepest.
    const auto depth = [&](ThreadAt writer) { return analysis.dump.threads[writer].frames.size(); };
    std::iter_swap(writers_.begin(), std::ranges::max_element(writers_, {}, depth));
    if (lock.internals != nullptr) {
      holders_.insert(lock.internals->read_holders.begin(), lock.internals->read_holders.end());
    }
  }

  void explain() {
    const auto upgrader =
        std::ranges::find_if(writers_, [&](ThreadAt writer) { return is_known_holder(writer); });
    if (upgrader != writers_.end()) {
      std::iter_swap(upgrader, writers_.begin());
      return report_upgrade();
    }
    const std::optional<ThreadAt> suspect = find_suspect();
    if (is_explained_elsewhere(suspect)) return;
    const bool known = suspect ? is_known_holder(*suspect) : lock_.read_holder.has_value();
    const auto worker = known ? std::nullopt : find_working_reader(suspect.has_value());
    if (worker) {
      analysis_.notes.push_back(fmt::format(
          "{}: {} {} and may hold its read lock. If the wait lasts, see whether a writer holds "
          "that itself.",
          analysis_.who_waits(lock_), analysis_.who(*worker), analysis_.activity_of(*worker)));
    } else if (suspect) {
      report_cycle(*suspect);
    } else if (readers_.empty() && !shows_readers()) {
      report_upgrade();
    } else {
      report_lasting_hold();
    }
  }

 private:
  /// Our own library's dumps show the read holds of each parked thread.
  [[nodiscard]] bool shows_readers() const { return lock_.internals != nullptr; }

  /// Whether the reader that keeps the writers out waits for something other than this lock's
  /// queued readers. What it waits for is then the finding, if there is one.
  [[nodiscard]] bool is_explained_elsewhere(std::optional<ThreadAt> suspect) const {
    if (!lock_.read_holder || (suspect && suspect != lock_.read_holder)) return false;
    constexpr int kLongestChain = 256;
    std::optional<ThreadAt> thread = lock_.read_holder;
    for (int step = 0; thread && step < kLongestChain; ++step) {
      if (analysis_.graph.awaited_by(*thread) == &lock_) return !analysis_.wants_shared(*thread);
      thread = analysis_.graph.next(*thread);
    }
    return true;
  }

  [[nodiscard]] bool is_known_holder(ThreadAt thread) const {
    return holders_.contains(analysis_.dump.threads[thread].id);
  }

  /// A thread that waits for something which one of the lock's waiters holds. If it has a read
  /// hold, that is a cycle.
  [[nodiscard]] std::optional<ThreadAt> find_suspect() const {
    for (const ThreadAt waiter : lock_.waiters) {
      for (const ThreadAt thread : analysis_.graph.held_up_by(waiter)) {
        const bool owns = analysis_.graph.awaited_by(thread)->owner.has_value();
        if (owns && (!shows_readers() || is_known_holder(thread))) return thread;
      }
    }
    return std::nullopt;
  }

  /// The more threads have piled up, and the longer they have waited, the less will pass as a
  /// reader that is merely busy.
  [[nodiscard]] std::optional<ThreadAt> find_working_reader(bool has_suspect) const {
    const bool piled_up = !shows_readers() && (has_suspect || !readers_.empty());
    const bool lasts = analysis_.seen_in(writers_) > 1;
    const LiveThreads& threads = piled_up ? analysis_.running : analysis_.at_work;
    if (lasts && !analysis_.always_at_work.near(lock_.waiters, Nearness::package))
      return std::nullopt;
    return threads.near(lock_.waiters, Nearness::package);
  }

  [[nodiscard]] Finding start(Hang kind, std::string summary) const {
    Finding finding{.kind = kind, .summary = std::move(summary)};
    finding.reproducer.add(sync_object_for(lock_));
    finding.to_settle =
        "Look for a read lock that these frames take and have not released, or read the lock's "
        "count of readers in a heap dump or a debugger.";
    return finding;
  }

  [[nodiscard]] ThreadPlan waiting_role(ThreadAt thread) const {
    ThreadPlan plan = analysis_.plan(thread);
    plan.waits = Use{0, analysis_.wants_shared(thread)};
    return plan;
  }

  void finish(Finding finding) {
    std::unordered_set<ThreadAt> named;
    for (const Party& party : finding.parties) named.insert(party.thread);
    for (const auto* waiters : {&writers_, &readers_}) {
      for (const ThreadAt waiter : *waiters) {
        if (!named.contains(waiter)) finding.parties.push_back(analysis_.waiting_party(waiter));
      }
    }
    if (finding.certain) {
      finding.to_settle.clear();
    } else if (!shows_readers()) {
      finding.remarks.emplace_back(analysis_.dump.shows_lock_owners
                                       ? "The dump does not show who holds a read lock."
                                       : "The dump shows neither readers nor writers that hold the "
                                         "lock; `jstack -l` would show a writer.");
    }
    analysis_.report(std::move(finding));
  }

  void report_upgrade() {
    const ThreadAt writer = writers_[0];
    Finding finding =
        start(Hang::read_to_write_upgrade,
              "A thread that holds the read lock waits for the write lock, and so for itself.");
    finding.certain = is_known_holder(writer);
    finding.parties.push_back(analysis_.waiting_party(
        writer, finding.certain ? "holds the read lock and" : "may hold the read lock and"));
    if (!finding.certain) {
      finding.remarks.emplace_back(
          "An owner or a reader that has exited, a reader that is stuck elsewhere, or a lost "
          "wake-up would look the same.");
    }
    ThreadPlan plan = waiting_role(writer);
    plan.holds = Use{0, true};
    finding.reproducer.threads = {plan};
    finish(std::move(finding));
  }

  void report_cycle(ThreadAt suspect) {
    const Resource& other = *analysis_.graph.awaited_by(suspect);
    const ThreadAt owner = *other.owner;
    const bool through_queue = analysis_.wants_shared(owner);
    Finding finding =
        through_queue
            ? start(Hang::readers_behind_writer,
                    "A reader is queued behind a writer, which waits for another reader, which "
                    "waits for the first.")
            : start(Hang::lock_cycle,
                    "A writer waits for a reader, which waits for what the writer holds.");
    finding.certain = is_known_holder(suspect);
    finding.parties = {
        analysis_.waiting_party(
            suspect, finding.certain ? "holds the read lock and" : "may hold the read lock and"),
        analysis_.waiting_party(owner, fmt::format("holds {} and", describe(other)))};

    Reproducer& reproducer = finding.reproducer;
    ThreadPlan first = analysis_.plan(suspect);
    first.holds = Use{0, true};
    first.lets_others_start = true;
    first.waits = reproducer.add(sync_object_for(other), analysis_.wants_shared(suspect));
    ThreadPlan last = waiting_role(owner);
    last.holds = Use{first.waits->object};
    reproducer.threads = {first};
    if (through_queue) reproducer.threads.push_back(waiting_role(writers_[0]));
    reproducer.threads.push_back(last);
    finish(std::move(finding));
  }

  void report_lasting_hold() {
    Finding finding =
        readers_.empty()
            ? start(Hang::unowned_lock,
                    "A writer waits for a read lock that no live thread seems to hold.")
            : start(Hang::readers_behind_writer,
                    "Readers are stuck behind a queued writer, which waits for a read lock that is "
                    "not being released.");
    if (lock_.read_holder) {
      finding.remarks.push_back(
          fmt::format("{} holds the read lock, and waits in turn for a queued reader.",
                      analysis_.who(*lock_.read_holder)));
    } else {
      finding.remarks.emplace_back(
          shows_readers()
              ? "The reader has exited without unlocking, or is blocked outside the library."
              : "Either the writer holds the read lock itself, and an upgrade waits for ever, or a "
                "reader has exited without unlocking or is stuck elsewhere.");
    }
    if (const auto sleeper = analysis_.at_work.near(lock_.waiters, Nearness::package)) {
      finding.remarks.push_back(fmt::format("{} {} and may be that reader.",
                                            analysis_.who(*sleeper),
                                            analysis_.activity_of(*sleeper)));
    }
    Reproducer& reproducer = finding.reproducer;
    reproducer.threads = {
        {.name = "reader that never unlocks", .invented = true, .holds = Use{0, true}},
        waiting_role(writers_[0])};
    if (!readers_.empty()) reproducer.threads.push_back(waiting_role(readers_[0]));
    finish(std::move(finding));
  }

  Analysis& analysis_;
  const Resource& lock_;
  std::vector<ThreadAt> readers_;
  std::vector<ThreadAt> writers_;
  std::unordered_set<std::string_view> holders_;  // Their ids, if the dump has them.
};

}  // namespace

void explain_read_holds(Analysis& analysis, const Resource& lock) {
  ReadHolds(analysis, lock).explain();
}

}  // namespace aqs::check::dumps
