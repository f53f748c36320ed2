#pragma once

// Loops that go nowhere. A thread that is back in a local state, and has left no mark, need not
// repeat the loop: an execution in which it does reaches the same states without that iteration.
// So the thread stops there for good, and the executions in which its reads come later take it
// further. If they can come no later, it spins for ever.
//
// That is the spin-assume transformation and the liveness check of Kokologiannakis, Ren and
// Vafeiadis, "Dynamic Partial Order Reductions for Spinloops" (FMCAD 2021). They find such loops in
// the program's text; we find them by comparing stacks, and allow any writes that are undone
// unseen.

#include <cstdint>
#include <span>

#include "checker/engines/relacy/binding/locations.hpp"
#include "checker/engines/relacy/binding/log.hpp"

namespace aqs::check::relacy {

/// A stretch of the log that begins with an op of a thread and ends as it comes to that op again.
class Iteration {
 public:
  Iteration(const Log& log, std::uint32_t begin, std::uint32_t end, const Locations& locations)
      : entries_(std::span(log).subspan(begin, end - begin)),
        begin_(begin),
        thread_(log[begin].thread),
        locations_(locations) {}

  /// Whether the thread put back all that it wrote before any other thread could notice. A node
  /// that it made and kept counts as a mark unless nodes are `collected`.
  [[nodiscard]] bool left_no_mark(bool collected) const;
  /// Whether the thread, running alone from now, would see the same values again.
  [[nodiscard]] bool would_repeat() const;
  /// Whether memory, and each thread that moved, is exactly as it was. `states` are theirs now.
  [[nodiscard]] bool restored_everything(std::span<const LocalState* const> states) const;

  [[nodiscard]] std::span<const LogEntry> entries() const { return entries_; }

 private:
  [[nodiscard]] bool is_in_new_node(LocationId location) const;
  /// Whether the iteration used a node whose address it later gave to another. That node may have
  /// carried something from iteration to iteration.
  [[nodiscard]] bool used_former_node() const;

  std::span<const LogEntry> entries_;
  std::uint32_t begin_;
  ThreadIndex thread_;
  const Locations& locations_;
};

/// Whether the op completes a loop's iteration in which something was achieved.
bool shows_progress(const LogEntry& entry);
/// Whether the op needed what cannot be counted on for ever: a spurious wake-up or an old value.
bool needed_luck(const LogEntry& entry);

}  // namespace aqs::check::relacy
