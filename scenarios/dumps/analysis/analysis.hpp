#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "scenarios/dumps/analysis/history.hpp"
#include "scenarios/dumps/analysis/live_threads.hpp"
#include "scenarios/dumps/analysis/wait_graph.hpp"
#include "scenarios/dumps/diagnosis.hpp"

namespace aqs::check::dumps {

/// All that is known about one dump, what has been found in it, and the words for both.
struct Analysis {
  Analysis(const Dump& dump, History& history);

  const Dump& dump;
  const WaitGraph graph;
  const std::vector<Past> pasts;
  const LiveThreads running;
  const LiveThreads at_work;         ///< Running or pausing.
  const LiveThreads always_at_work;  ///< In the dump before, too.
  const LiveThreads live;            ///< At work or listening.

  std::vector<Finding> findings;
  std::vector<std::string> notes;

  /// The most dumps in a row in which one of `threads` has been in its wait.
  [[nodiscard]] std::size_t seen_in(std::span<const ThreadAt> threads) const;
  [[nodiscard]] bool wants_shared(ThreadAt thread) const;

  /// `"worker" #12`
  [[nodiscard]] std::string who(ThreadAt thread) const;
  /// `"worker" #12 waits for the latch <1f>`, or `3 threads wait for …`.
  [[nodiscard]] std::string who_waits(const Resource& resource) const;
  /// `the read lock of ReentrantReadWriteLock <1f>`
  [[nodiscard]] std::string awaited_by(ThreadAt thread) const;
  /// `is running`
  [[nodiscard]] std::string activity_of(ThreadAt thread) const;

  /// `before` comes between the name and "waits for", as in "holds X and".
  [[nodiscard]] Party waiting_party(ThreadAt thread, const std::string& before = "") const;
  [[nodiscard]] Party party(ThreadAt thread, const std::string& doing) const;
  [[nodiscard]] std::vector<Party> waiting_parties(std::span<const ThreadAt> threads) const;
  [[nodiscard]] ThreadPlan plan(ThreadAt thread) const;

  /// Adds who is behind the parties, and what the earlier dumps say of them.
  void report(Finding finding);
};

/// `ReentrantLock <1f>`
std::string describe(const Resource& resource);
/// What stands for `resource` in a scenario.
SyncObject sync_object_for(const Resource& resource);

// One for each family of hangs.
void find_cycles(Analysis& analysis);
void find_locks_without_owner(Analysis& analysis);
void find_unreleased(Analysis& analysis);
void find_inactive_owners(Analysis& analysis);

/// For a read-write lock that has no writer as its owner, and has one in its queue.
void explain_read_holds(Analysis& analysis, const Resource& lock);
/// The finding that each of `cycle` holds what the one before it waits for. It is not yet certain.
Finding cycle_finding(const Analysis& analysis, std::span<const ThreadAt> cycle);

}  // namespace aqs::check::dumps
