// Who can move, and where one step ends.

#include "checker/engines/relacy/binding/execution.hpp"

#include <algorithm>
#include <utility>

namespace aqs::check::relacy {

Execution::Execution(Program& program, Scheduler& scheduler, Reductions reductions, Witness witness)
    : specs_(program.threads()),
      settings_(program.settings()),
      reductions_(reductions),
      scheduler_(scheduler),
      witness_(std::move(witness)),
      code_(program, locations_, reductions) {}

void Execution::begin(Ordering& ordering) {
  ordering_ = &ordering;
  ++number_;
  memory_.abandon();
  code_.begin();
  std::fill_n(threads_.begin(), specs_.size(), Thread{});
  started_ = finished_ = ready_ = stalled_ = behind_staging_ = 0;
  repeated_ops_ = steps_ = 0;
  cut_.reset();
  log_.clear();
  identity_accesses_.clear();
  ending_ = Ending::none;
  cycle_start_.reset();
  stage_next();
}

void Execution::start(ThreadIndex thread, bool entering) {
  threads_[thread].state = &code_.start(thread);
  threads_[thread].entering = entering;
  started_ |= only(thread);
  refresh(thread);
}

void Execution::stage_next() {
  stage_begin_ = static_cast<std::uint32_t>(log_.size());
  for (ThreadIndex thread = 0; thread < static_cast<ThreadIndex>(specs_.size()); ++thread) {
    if (specs_[thread].start == Start::staged && !holds(started_, thread)) {
      staged_ = thread;
      return start(thread, false);
    }
  }
  staged_.reset();
  for (ThreadIndex thread = 0; thread < static_cast<ThreadIndex>(specs_.size()); ++thread) {
    if (specs_[thread].start == Start::free) start(thread, false);
  }
}

std::optional<ThreadIndex> Execution::pick() {
  if (ending_ == Ending::none && (staged_ ? stalled_ != 0 : ready_ == 0)) settle();
  if (ending_ != Ending::none) return std::nullopt;
  if (staged_) return staged_;
  const std::optional<ThreadIndex> thread = scheduler_.pick(ready_);
  if (!thread) ending_ = Ending::redundant;
  return thread;
}

void Execution::step(ThreadIndex thread) {
  using enum LocalState::Scheduling;
  Thread& self = threads_[thread];
  footprint_.clear();
  if (holds(behind_staging_, thread)) {
    behind_staging_ &= ~only(thread);
    ordering_->acquire(kStaging);
  }
  bool acted = self.entering;  // Whether the step has had its one op that others can affect.
  if (self.entering) enter(thread);

  for (bool is_first = !acted; ending_ == Ending::none && !holds(stalled_, thread);
       is_first = false) {
    const LocalState& state = *self.state;
    if (state.scheduling == ended) {
      finish(thread);
      break;
    }
    if (staged_) {
      if (state.scheduling == blocking && !is_unblocked(self)) break;
    } else if (state.scheduling == blocking) {
      // A park that ends early commutes with everything, so it may as well end at once.
      const bool decides = has_wake_to_decide(self);
      if (decides) self.wake = decide_wake(self);
      if (self.wake != Wake::timeout && self.wake != Wake::spurious) {
        if (decides || !is_first) break;
        acted = true;
      }
    } else if (state.scheduling != local) {
      if (acted && state.scheduling == shared) break;
      acted = true;
    }
    perform(thread);
    if (staged_ && state.op.kind == OpKind::end_staging) break;
  }

  if (ending_ != Ending::none) return;
  refresh(thread);
  if (!staged_) {
    scheduler_.stepped(footprint_);
    ++steps_;
    if (cut_) {
      scheduler_.cycled(cut_->steps_before_cycle);
      ending_ = cut_->ending;
    }
  } else if (stalled_ == 0) {
    ordering_->release(kStaging);
    behind_staging_ = ~only(thread);
    stage_next();
  }
}

void Execution::enter(ThreadIndex thread) {
  threads_[thread].entering = false;
  const ThreadSet awaited = specs_[thread].start == Start::last ? finished_ : only(thread);
  for (ThreadSet rest = awaited; rest != 0; rest &= rest - 1) {
    ordering_->acquire(life_of(first_of(rest)));
    footprint_.push_back({.location = life_of(first_of(rest)), .waited = true});
  }
}

void Execution::finish(ThreadIndex thread) {
  finished_ |= only(thread);
  ordering_->release(life_of(thread));
  footprint_.push_back({.location = life_of(thread), .writes = true});
  for (ThreadSet rest = started_ & ~finished_; rest != 0; rest &= rest - 1) refresh(first_of(rest));
}

bool Execution::has_wake_to_decide(const Thread& thread) const {
  const OpKind kind = thread.state->op.kind;
  return thread.wake == Wake::undecided &&
         (kind == OpKind::timed_park || (kind == OpKind::park && settings_.spurious));
}

Wake Execution::decide_wake(const Thread& thread) {
  if (thread.state->op.kind == OpKind::timed_park && scheduler_.flip()) return Wake::timeout;
  if (settings_.spurious && !thread.unlucky && scheduler_.flip()) return Wake::spurious;
  return Wake::signalled;
}

bool Execution::is_unblocked(const Thread& thread) const {
  const Op& op = thread.state->op;
  if (op.kind == OpKind::join) {
    return !has_valid_target(op) || holds(finished_, thread_of(op.operand));
  }
  return thread.unparks + thread.interrupts != 0 || thread.wake == Wake::timeout;
}

void Execution::refresh(ThreadIndex thread) {
  const Thread& self = threads_[thread];
  ready_ &= ~only(thread);
  if (!holds(started_ & ~finished_ & ~stalled_, thread)) return;
  if (self.state->scheduling != LocalState::Scheduling::blocking || self.entering ||
      has_wake_to_decide(self) || is_unblocked(self)) {
    ready_ |= only(thread);
  }
}

}  // namespace aqs::check::relacy
