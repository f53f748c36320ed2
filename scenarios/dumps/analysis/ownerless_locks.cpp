// Locks that threads wait for, and that no thread of the dump is shown to hold.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "scenarios/dumps/analysis/analysis.hpp"
#include "scenarios/dumps/words.hpp"

namespace aqs::check::dumps {
namespace {

class OwnerlessLocks {
 public:
  explicit OwnerlessLocks(Analysis& analysis)
      : analysis_(analysis), dump_(analysis.dump), after_cycle_(!analysis.findings.empty()) {
    for (const DumpedThread& thread : dump_.threads) {
      if (is_later(thread.id, last_id_)) last_id_ = thread.id;
      lists_system_threads_ |= thread.name == "Reference Handler";
      hides_virtual_threads_ |= thread.name.starts_with("VirtualThread-");
    }
  }

  void find() {
    for (const Resource& lock : analysis_.graph.resources()) {
      if (has_owner(lock.target) && !lock.owner && !lock.waiters.empty()) examine(lock);
    }
    if (unexplained_.size() > 1) {
      report_possible_cycle();
    } else if (!unexplained_.empty() && !is_monitor(unexplained_[0]->target)) {
      report_unowned(*unexplained_[0]);
    }
  }

 private:
  static bool is_later(std::string_view id, std::string_view other) {
    return std::tuple(id.size(), id) > std::tuple(other.size(), other);
  }

  void examine(const Resource& lock) {
    const auto is_writer = [&](ThreadAt thread) { return !analysis_.wants_shared(thread); };
    if (lock.absent_owner) {
      examine_named_owner(lock);
    } else if (is_monitor(lock.target) && (lock.object || dump_.form == Form::hotspot)) {
      // A monitor cannot outlive its owner, so it is changing hands, or the owner is not listed.
      note(lock, "no thread in the dump holds it");
    } else if (lock.target == Target::rwlock && std::ranges::any_of(lock.waiters, is_writer) &&
               !is_known_free(lock)) {
      explain_read_holds(analysis_, lock);
    } else if (lock.target == Target::rwlock &&
               std::ranges::any_of(lock.timed_waiters, is_writer)) {
      note(lock, "the writer in its queue has a timeout");
    } else if (would_show_owner(lock)) {
      examine_free_lock(lock);
    } else {
      examine_unknown_owner(lock);
    }
  }

  static bool is_known_free(const Resource& lock) {
    return lock.internals != nullptr && lock.internals->read_holds == 0;
  }

  [[nodiscard]] bool would_show_owner(const Resource& lock) const {
    return dump_.shows_lock_owners && dump_.extent != Extent::cut_short && lock.object &&
           lock.target != Target::other_lock;
  }

  void examine_named_owner(const Resource& lock) {
    if (is_monitor(lock.target)) {
      note(lock,
           fmt::format("its owner {} is not in the dump", shown_name(lock.absent_owner->name)));
    } else {
      report_unowned(lock);
    }
  }

  /// Between a release and the waiter's waking, a busy lock has waiters and no owner.
  void examine_free_lock(const Resource& lock) {
    const Nearness nearness = dump_.form == Form::native ? Nearness::package : Nearness::method;
    const auto passer = analysis_.running.near(lock.waiters, nearness);
    if (passer && analysis_.seen_in(lock.waiters) == 1) {
      note(lock, fmt::format("it has no owner, but {} is running and may just have released it",
                             analysis_.who(*passer)));
    } else {
      report_unowned(lock);
    }
  }

  void examine_unknown_owner(const Resource& lock) {
    if (const auto holder = analysis_.at_work.near(lock.waiters, Nearness::project)) {
      note(lock, fmt::format("the dump shows no owner, but {} {} and may hold it",
                             analysis_.who(*holder), analysis_.activity_of(*holder)));
      return;
    }
    if (after_cycle_) {
      note(lock, "the dump shows no owner, which is most likely a thread of a cycle");
      return;
    }
    // HotSpot would have reported a cycle, and the forms that name owners would have shown it.
    const bool cycles_show =
        dump_.shows_lock_owners || (dump_.form == Form::hotspot && dump_.extent == Extent::whole);
    if (cycles_show) {
      if (!is_monitor(lock.target)) report_unowned(lock);
    } else if (!report_cycle_through_waiter(lock)) {
      unexplained_.push_back(&lock);
    }
  }

  /// A thread that waits for something which one of this lock's waiters holds may hold this lock.
  bool report_cycle_through_waiter(const Resource& lock) {
    for (const ThreadAt waiter : lock.waiters) {
      const std::vector<ThreadAt>& held_up = analysis_.graph.held_up_by(waiter);
      if (held_up.empty()) continue;
      Finding finding = guessed_cycle(std::array{waiter, held_up[0]});
      for (const ThreadAt other : lock.waiters) {
        if (other != waiter) finding.blocked.push_back(dump_.threads[other].name);
      }
      analysis_.report(std::move(finding));
      return true;
    }
    return false;
  }

  void report_possible_cycle() {
    std::vector<ThreadAt> cycle;
    std::vector<std::string> others;
    for (const Resource* lock : unexplained_) {
      cycle.push_back(lock->waiters[0]);
      for (const ThreadAt other : std::span(lock->waiters).subspan(1))
        others.push_back(dump_.threads[other].name);
    }
    Finding finding = guessed_cycle(cycle);
    finding.blocked = std::move(others);
    analysis_.report(std::move(finding));
  }

  [[nodiscard]] Finding guessed_cycle(std::span<const ThreadAt> cycle) const {
    Finding finding = cycle_finding(analysis_, cycle);
    finding.summary =
        "Threads wait for locks that no working thread seems to hold, so they may hold each "
        "other's.";
    finding.remarks.emplace_back(
        "The dump does not show these owners. One that has exited would look the same.");
    finding.to_settle = "Take a dump with `jstack -l`, which lists the owners of locks.";
    return finding;
  }

  /// ThreadMXBean lists threads in the order of their ids, so a gap is no accident of pasting.
  [[nodiscard]] bool owner_has_exited(const Resource& lock) const {
    if (!lock.absent_owner || dump_.extent == Extent::cut_short) return false;
    if (dump_.extent == Extent::whole) return true;
    const std::string& id = lock.absent_owner->id;
    return lists_system_threads_ && !hides_virtual_threads_ && !id.empty() &&
           is_later(last_id_, id);
  }

  void explain(const Resource& lock, Finding& finding) const {
    const std::string owner = lock.absent_owner && !lock.absent_owner->name.empty()
                                  ? "Its owner " + shown_name(lock.absent_owner->name)
                                  : "Its owner";
    auto& remarks = finding.remarks;
    if (finding.certain) {
      remarks.push_back(owner + " has exited without unlocking it.");
    } else if (lock.absent_owner) {
      remarks.push_back(owner + " has exited without unlocking it, or was left out of the dump.");
      finding.to_settle = "Look for the owner in a dump of all threads.";
    } else if (lock.internals != nullptr && lock.target != Target::other_lock) {
      remarks.emplace_back("The lock is free, so a wake-up was lost, or is on its way.");
      finding.reproducer.simplification = "An owner that exits stands in for the lost wake-up.";
      finding.to_settle = "If the wait lasts, the library or the memory of the lock is damaged.";
    } else {
      remarks.emplace_back(
          "Either its owner has exited without unlocking it, which the scenario shows, or a "
          "wake-up was lost.");
      finding.to_settle =
          "Read the lock's state in a heap dump or a debugger: if it is 0, a wake-up was lost; if "
          "not, its owner field names the thread.";
      if (!would_show_owner(lock)) {
        remarks.emplace_back(
            "The dump does not show who owns this lock, so a thread that sleeps or waits elsewhere "
            "may hold it too.");
        if (!dump_.shows_lock_owners)
          finding.to_settle = "Take a dump with `jstack -l`, which lists the owners of locks.";
      }
    }
    if (!finding.certain && hides_virtual_threads_ && dump_.form == Form::hotspot) {
      remarks.emplace_back("A virtual thread may own it: this form does not list those.");
    }
    if (const auto& earlier = analysis_.pasts[lock.waiters[0]].earlier_owner) {
      remarks.push_back(fmt::format("In the dump before, {} held it.", shown_name(*earlier)));
    }
  }

  void report_unowned(const Resource& lock) {
    Finding finding{.kind = Hang::unowned_lock,
                    .certain = owner_has_exited(lock),
                    .summary = "A lock has waiters, but no live thread owns it.",
                    .parties = analysis_.waiting_parties(lock.waiters)};
    explain(lock, finding);
    Reproducer& reproducer = finding.reproducer;
    ThreadPlan waiter = analysis_.plan(lock.waiters[0]);
    waiter.waits = reproducer.add(sync_object_for(lock), analysis_.wants_shared(lock.waiters[0]));
    reproducer.threads = {
        {.name = "owner that exits", .invented = true, .holds = Use{waiter.waits->object}}, waiter};
    analysis_.report(std::move(finding));
  }

  void note(const Resource& lock, std::string_view reason) {
    analysis_.notes.push_back(fmt::format("{}: {}.", analysis_.who_waits(lock), reason));
  }

  Analysis& analysis_;
  const Dump& dump_;
  bool after_cycle_;
  std::string_view last_id_;
  bool lists_system_threads_ = false;
  bool hides_virtual_threads_ = false;
  std::vector<const Resource*> unexplained_;
};

}  // namespace

void find_locks_without_owner(Analysis& analysis) { OwnerlessLocks(analysis).find(); }

}  // namespace aqs::check::dumps
