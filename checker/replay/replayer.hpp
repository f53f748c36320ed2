#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>

#include "checker/engines/common/schedule.hpp"
#include "checker/replay/execution.hpp"
#include "checker/replay/memory.hpp"
#include "models/runtime/fiber.hpp"
#include "models/runtime/referee.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check {

/// Runs a Program once, a move at a time, with real values and no shortcut. It resets the program,
/// so only one may be in use at a time.
class Replayer final : private Runtime {
 public:
  explicit Replayer(Program& program);

  /// Why `move` cannot be made now, if it cannot.
  [[nodiscard]] std::optional<std::string> objection(Move move) const;
  /// Makes a legal move, and runs its thread up to the next one. Throws Refused.
  void make(Move move);
  /// Raises SIGTRAP on the thread's own stack.
  void break_in(ThreadIndex thread);
  /// From now on a park may return for no reason, whatever the program's settings.
  void allow_spurious_wakes() { spurious_ = true; }
  /// Changes a cell behind the threads' backs, to ask what would happen then.
  void overwrite(CellId cell, Word value) { memory_.overwrite(cell, value); }

  /// Whether the thread can move without a spurious wake-up.
  [[nodiscard]] bool can_move(ThreadIndex thread) const;
  [[nodiscard]] ThreadStatus status(ThreadIndex thread) const;
  [[nodiscard]] OpKind next_op(ThreadIndex thread) const { return threads_[thread].next->op.kind; }
  /// Whether it leaves its next call to the referee, and so need never make one.
  [[nodiscard]] bool is_idle(ThreadIndex thread) const {
    return next_op(thread) == OpKind::begin_call && threads_[thread].next->op.operand == kAnyCall;
  }
  /// What a started, unfinished thread will do next, in words that name no line and no address.
  [[nodiscard]] std::string signature(ThreadIndex thread) const;
  [[nodiscard]] ThreadIndex thread_count() const {
    return static_cast<ThreadIndex>(threads_.size());
  }
  [[nodiscard]] bool must_end() const { return settings().must_end; }
  /// The threads that are in a call which the program's referee judges.
  [[nodiscard]] ThreadSet in_calls() const;
  /// Whether there are some, and all are asleep.
  [[nodiscard]] bool is_at_rest() const;
  /// What the referee then has against it, if anything.
  [[nodiscard]] std::optional<Complaint> complaint_of_rest() const;
  /// The move that was a violation, after which no other is legal.
  [[nodiscard]] std::optional<EventId> violation() const { return violation_; }
  [[nodiscard]] const Execution& execution() const { return execution_; }

 private:
  /// A permit or an interrupt flag.
  struct Flag {
    std::optional<EventId> raised_by;
    VectorClock clock;
  };
  struct Thread {
    Fiber fiber;
    bool started = false;
    bool finished = false;
    bool breaking_in = false;
    bool has_blocked = false;   ///< At its next move.
    std::optional<Event> next;  ///< Its next move; absent while its code runs.
    Word result = 0;
    ThreadClocks clocks;
    Flag permit;
    Flag interrupt;
  };

  Word perform(const Op& op) override;
  void note(const Note& note) override;
  [[nodiscard]] bool takes_notes() const override { return true; }
  [[nodiscard]] std::string name_at(Address address) const override {
    return memory_.object_at(address);
  }
  Word self() override { return thread_word(running_); }

  void start(ThreadIndex thread);
  void run(ThreadIndex thread);
  void note_blocked(ThreadIndex mover);
  void start_whoever_is_due();
  void apply(Event& event);
  void finish_park(Event& event);
  [[nodiscard]] bool must_wait(const Op& op) const;
  void finish_wait(Event& event);
  [[nodiscard]] ThreadSet asleep() const;
  [[nodiscard]] std::optional<Referee::Ruling> beginning(Move move, const Op& op) const;
  void end_call(Event& event);
  Thread& target_of(const Op& op);
  void record(Event event);

  Program& program_;
  RuntimeScope scope_{*this};
  Execution execution_;
  ReplayMemory memory_{execution_};
  std::deque<Thread> threads_;
  ThreadIndex running_ = 0;
  std::optional<ThreadIndex> staged_;  // The one thread that may move, until staging is over.
  Referee::State judged_ = Referee::State::start;
  VectorClock ended_calls_;
  bool raced_ = false;
  bool spurious_;
  std::size_t moves_ = 0;
  std::optional<EventId> violation_;
};

}  // namespace aqs::check
