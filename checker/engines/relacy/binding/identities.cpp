// Cells that hold a thread's identity, such as a lock's owner. They are relaxed atomics that every
// contender reads, and treated as such they would multiply the executions of any lock by hundreds.

#include "checker/engines/relacy/binding/execution.hpp"

namespace aqs::check::relacy {

// A thread cannot read past its own last store. If that was not of itself, and no thread stores
// another's identity, then whichever store it reads does not name it. So the load commutes with all
// of them.
bool Execution::cannot_find_self(const Location& cell, LogEntry& entry) {
  if (holds(cell.claimants, entry.thread) || memory_.use(kHandOver, 0).value != 0) return false;
  RelacyMemory::remark("load, which cannot find the thread itself", entry.state->op);
  entry.location = kHandOver;
  footprint_.push_back({.location = kHandOver});
  return true;
}

void Execution::track_identity(Location& cell, const LogEntry& entry, Word written) {
  if (reductions_ == Reductions::speculative) check_speculation(entry);
  if (!entry.wrote) return;
  const bool names_writer = written == thread_word(entry.thread);
  cell.claimants &= ~only(entry.thread);
  if (names_writer) cell.claimants |= only(entry.thread);
  const bool hands_over = !names_writer && is_thread_word(written);
  if (hands_over) memory_.use(kHandOver, 0).value = 1;
  if (hands_over || entry.state->op.kind >= OpKind::construct) {
    footprint_.push_back({.location = kHandOver, .writes = true});
    end_speculation();
  }
}

// An access needs no switch before it if it is in no race, and if any execution has such a race,
// so does one without those switches. That is the usual argument for plain variables.
void Execution::check_speculation(const LogEntry& entry) {
  const IdentityAccess access{entry.location, entry.thread, entry.wrote,
                              entry.state->scheduling == LocalState::Scheduling::local, entry.time};
  for (const IdentityAccess& other : identity_accesses_) {
    const bool conflicts = other.location == access.location && (other.wrote || access.wrote);
    if (conflicts && (other.had_no_switch || access.had_no_switch) &&
        !RelacyMemory::is_after(other.thread, other.time)) {
      end_speculation();
    }
  }
  identity_accesses_.push_back(access);
}

void Execution::end_speculation() {
  if (reductions_ == Reductions::speculative) ending_ = Ending::misspeculated;
}

}  // namespace aqs::check::relacy
