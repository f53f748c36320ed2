#include "checker/replay/replayer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <utility>

#include "checker/replay/signature.hpp"

namespace aqs::check {
namespace {

bool is_park(OpKind kind) { return kind == OpKind::park || kind == OpKind::timed_park; }

Kind kind_of(Failure failure) {
  switch (failure) {
    case Failure::contract: return Kind::contract;
    case Failure::invariant: return Kind::invariant;
    case Failure::assertion: return Kind::assertion;
    case Failure::exception: return Kind::exception;
    case Failure::livelock: return Kind::livelock;
    case Failure::memory: break;
  }
  return Kind::memory;
}

}  // namespace

Replayer::Replayer(Program& program)
    : Runtime(program.settings()),
      program_(program),
      threads_(program.threads().size()),
      spurious_(settings().spurious) {
  program.reset();
  for (const ThreadSpec& spec : program.threads()) execution_.threads.push_back(spec.name);
  for (NamedObject& object : program.objects()) memory_.name_object(std::move(object));
  start_whoever_is_due();
}

ThreadStatus Replayer::status(ThreadIndex thread) const {
  const Thread& self = threads_[thread];
  if (!self.started) return ThreadStatus::not_started;
  if (self.finished) return ThreadStatus::finished;
  if (!self.next) return ThreadStatus::runnable;
  const Op& op = self.next->op;
  if (is_park(op.kind) && !self.permit.raised_by && !self.interrupt.raised_by) {
    return ThreadStatus::parked;
  }
  if (op.kind != OpKind::join && op.wait == Wait::usual) return ThreadStatus::runnable;
  if (!must_wait(op) || (op.wait >= Wait::interruptibly && self.interrupt.raised_by)) {
    return ThreadStatus::runnable;
  }
  return op.kind == OpKind::join ? ThreadStatus::joining : ThreadStatus::parked;
}

bool Replayer::must_wait(const Op& op) const {
  if (touches_cell(op.kind)) return memory_.latest(op.cell) != op.expected;
  return thread_of(op.operand) < threads_.size() && !threads_[thread_of(op.operand)].finished;
}

bool Replayer::can_move(ThreadIndex thread) const {
  return !objection({thread, 0}) || !objection({thread, Move::kTimeout});
}

std::optional<std::string> Replayer::objection(Move move) const {
  if (move.thread >= threads_.size()) return fmt::format("there is no thread {}", move.thread);
  const Thread& self = threads_[move.thread];
  const std::string& name = execution_.threads[move.thread];
  if (violation_) return "the run has ended in a violation";
  if (!self.started) return name + " has not started";
  if (self.finished) return name + " has ended";
  if (staged_ && staged_ != move.thread) return execution_.threads[*staged_] + " is being staged";
  if (self.next && self.next->op.kind == OpKind::begin_call) {
    if (beginning(move, self.next->op)) return std::nullopt;
    return name + " may not begin that call";
  }
  if (move.choice == 0) {
    if (status(move.thread) == ThreadStatus::runnable) return std::nullopt;
    return name + " is still blocked";
  }

  const Op& op = self.next->op;
  if (self.next->type == Event::Type::op && op.kind < OpKind::read && op.wait == Wait::usual) {
    if (memory_.may_miss(op, move.choice, self.clocks)) return std::nullopt;
    return name + (op.kind == OpKind::store ? "'s store cannot go before so many others"
                                            : "'s load cannot read so old a value");
  }
  const bool gives_up = op.wait >= Wait::interruptibly && must_wait(op);
  const bool has_choice =
      move.choice == Move::kSpuriousWake
          ? spurious_ && (is_park(op.kind) || (gives_up && op.kind != OpKind::join))
          : move.choice == 1 && (op.kind == OpKind::timed_park || op.kind == OpKind::choose ||
                                 (gives_up && op.wait == Wait::timed));
  if (has_choice && !staged_) return std::nullopt;
  return fmt::format("{} has no choice {} here", name, move.choice);
}

std::string Replayer::signature(ThreadIndex thread) const {
  const Event& next = *threads_[thread].next;
  return signature_of(next, memory_.object_at(next.op.cell), execution_);
}

void Replayer::make(Move move) {
  Thread& self = threads_[move.thread];
  Event event = *std::exchange(self.next, std::nullopt);
  event.choice = move.choice;
  ++self.clocks.now[move.thread];
  if (event.type == Event::Type::op) apply(event);
  const Op op = event.op;
  self.result = op.kind == OpKind::store && !op.returns_replaced ? 0 : event.found;
  if (op.kind == OpKind::write) self.result = 0;
  if (op.wait != Wait::usual) self.result = static_cast<Word>(event.wait_end);
  if (event.violation) violation_ = execution_.events.size();
  record(std::move(event));
  ++moves_;
  if (violation_) return;

  if (op.kind == OpKind::spawn) start(thread_of(op.operand));
  run(move.thread);
  note_blocked(move.thread);
  start_whoever_is_due();
}

Replayer::Thread& Replayer::target_of(const Op& op) {
  if (!is_thread_word(op.operand) || thread_of(op.operand) >= threads_.size()) {
    throw Refused("the program uses a thread that does not exist");
  }
  return threads_[thread_of(op.operand)];
}

void Replayer::apply(Event& event) {
  const Op& op = event.op;
  Thread& self = threads_[event.thread];
  if (op.wait != Wait::usual && must_wait(op)) return finish_wait(event);
  if (touches_cell(op.kind)) return memory_.access(event, self.clocks);
  const bool orders = op.ghost == Ghost::no;
  switch (op.kind) {
    case OpKind::allocate: return memory_.allocate(event, self.clocks.now);
    case OpKind::deallocate: return memory_.deallocate(event, self.clocks.now);
    case OpKind::park:
    case OpKind::timed_park: return finish_park(event);
    case OpKind::unpark:
    case OpKind::interrupt: {
      Flag& flag = op.kind == OpKind::unpark ? target_of(op).permit : target_of(op).interrupt;
      if (!flag.raised_by) flag.raised_by = execution_.events.size();
      if (orders) flag.clock.join(self.clocks.now);
      return;
    }
    case OpKind::take_interrupt:
      event.cause = std::exchange(self.interrupt.raised_by, std::nullopt);
      event.found = event.cause ? 1 : 0;
      if (event.cause && orders) self.clocks.now.join(self.interrupt.clock);
      return;
    case OpKind::spawn:
      if (target_of(op).started) throw Refused("the program spawns one thread twice");
      return target_of(op).clocks.now.join(self.clocks.now);
    case OpKind::join: return self.clocks.now.join(target_of(op).clocks.now);
    case OpKind::test_interrupt:
      event.found = !target_of(op).finished && target_of(op).interrupt.raised_by ? 1 : 0;
      if (event.found != 0) self.clocks.now.join(target_of(op).interrupt.clock);
      return;
    case OpKind::test_ended:
      event.found = target_of(op).finished ? 1 : 0;
      if (event.found != 0) self.clocks.now.join(target_of(op).clocks.now);
      return;
    case OpKind::fence:
      if (orders && acquires(op.order)) self.clocks.now.join(self.clocks.acquirable);
      if (orders && releases(op.order)) self.clocks.released = self.clocks.now;
      return;
    case OpKind::begin_call:
      judged_ = beginning({event.thread, event.choice}, op)->next;
      event.found = event.choice;
      return self.clocks.now.join(ended_calls_);
    case OpKind::end_call: return end_call(event);
    case OpKind::choose: event.found = event.choice; return;
    case OpKind::end_staging: raced_ = staged_.has_value(); return;
    case OpKind::fail: event.violation = kind_of(op.failure); return;
    case OpKind::refuse:
      if (op.site.line == 0) throw Refused(event.text);
      throw Refused(fmt::format("{}:{}: {}", op.site.file, op.site.line, event.text));
    default: return;
  }
}

void Replayer::finish_park(Event& event) {
  Thread& self = threads_[event.thread];
  event.found = event.choice == Move::kTimeout ? 1 : 0;
  if (event.choice != 0) return;
  const Flag& waker = self.permit.raised_by ? self.permit : self.interrupt;
  event.cause = waker.raised_by;
  self.clocks.now.join(waker.clock);
  self.permit.raised_by.reset();
}

/// Of one that gives up, and so touches nothing.
void Replayer::finish_wait(Event& event) {
  event.wait_end = event.choice == Move::kTimeout ? WaitEnd::timed_out : WaitEnd::early;
  if (event.choice == 0) event.cause = threads_[event.thread].interrupt.raised_by;
}

void Replayer::start(ThreadIndex thread) {
  threads_[thread].started = true;
  threads_[thread].fiber.start(
      [this, body = program_.threads()[thread].body] { run_thread(program_, body); });
  run(thread);
  note_blocked(thread);
}

/// A thread that wants a monitor may also come to be blocked by another's move.
void Replayer::note_blocked(ThreadIndex mover) {
  for (ThreadIndex turn = 0; turn < thread_count(); ++turn) {
    const auto thread = static_cast<ThreadIndex>((mover + turn) % thread_count());
    Thread& self = threads_[thread];
    const ThreadStatus now = status(thread);
    if (now != ThreadStatus::parked && now != ThreadStatus::joining) continue;
    if (std::exchange(self.has_blocked, true)) continue;
    const Op& op = self.next->op;
    Event event{.type = Event::Type::blocks, .thread = thread, .op = op};
    if (touches_cell(op.kind)) event.awaited = memory_.id_of(op.cell);
    record(std::move(event));
  }
}

void Replayer::run(ThreadIndex thread) {
  Thread& self = threads_[thread];
  running_ = thread;
  self.has_blocked = false;
  switch (self.fiber.resume()) {
    case Fiber::Stop::suspended: return;
    case Fiber::Stop::returned:
      self.finished = true;
      return record({.type = Event::Type::ends, .thread = thread});
    case Fiber::Stop::crashed:
      self.next = Event{.type = Event::Type::crash,
                        .thread = thread,
                        .op = {.site = self.fiber.crash_site()},
                        .text = sigdescr_np(self.fiber.crash_signal()),
                        .violation = Kind::memory};
      return;
    case Fiber::Stop::spun:
      self.next = Event{.type = Event::Type::spin, .thread = thread, .violation = Kind::livelock};
      return;
  }
}

void Replayer::start_whoever_is_due() {
  const auto waiting = [&](Start start) -> std::optional<ThreadIndex> {
    for (ThreadIndex thread = 0; thread < thread_count(); ++thread) {
      if (!threads_[thread].started && program_.threads()[thread].start == start) return thread;
    }
    return std::nullopt;
  };
  do {
    if (staged_) {
      if (!std::exchange(raced_, false) && status(*staged_) == ThreadStatus::runnable) return;
      for (Thread& other : threads_) other.clocks.now.join(threads_[*staged_].clocks.now);
    }
    staged_ = waiting(Start::staged);
    if (staged_) start(*staged_);
  } while (staged_);

  while (const std::optional<ThreadIndex> thread = waiting(Start::free)) start(*thread);

  const std::optional<ThreadIndex> last = waiting(Start::last);
  const auto is_live = [](const Thread& thread) { return thread.started && !thread.finished; };
  if (!last || std::ranges::any_of(threads_, is_live)) return;
  for (const Thread& other : threads_) threads_[*last].clocks.now.join(other.clocks.now);
  start(*last);
}

void Replayer::record(Event event) {
  event.moves_before = moves_;
  event.staged = staged_.has_value();
  for (ThreadIndex thread = 0; thread < thread_count(); ++thread) {
    event.statuses.push_back(status(thread));
  }
  execution_.events.push_back(std::move(event));
}

void Replayer::break_in(ThreadIndex thread) {
  Thread& self = threads_[thread];
  if (self.next && self.next->type == Event::Type::op) {
    self.breaking_in = true;
    self.fiber.resume();
  } else {
    raise(SIGTRAP);  // A thread that has crashed has no stack left.
  }
}

Word Replayer::perform(const Op& op) {
  Thread& self = threads_[running_];
  if (touches_cell(op.kind)) memory_.introduce(op);
  self.next = Event{.thread = running_, .op = op, .text = std::string(op.text)};
  self.next->op.text = {};
  for (self.fiber.suspend(); std::exchange(self.breaking_in, false); self.fiber.suspend()) {
    raise(SIGTRAP);  // `op` is the step that was asked for. Go up the stack for the checked code.
  }
  return self.result;
}

void Replayer::note(const Note& note) {
  if (note.event == Note::Event::object) {
    return memory_.name_object({std::string(note.text), note.address, note.size});
  }
  if (note.event == Note::Event::thread) {
    execution_.threads[running_] = note.text;
    if (note.address != 0) execution_.thread_objects[note.address] = running_;
    return;
  }
  Event event{.type = Event::Type::note,
              .thread = running_,
              .op = {.site = note.site},
              .text = std::string(note.text),
              .note = note};
  event.note.text = {};
  record(std::move(event));
}

}  // namespace aqs::check
