#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>

#include "aqs/errors.hpp"
#include "aqs/hooks/lock_hooks.hpp"
#include "aqs/queue/condition_queue.hpp"
#include "aqs/queue/rollback.hpp"
#include "aqs/queue/stay.hpp"

namespace aqs::detail {

enum class RoundEnd : std::uint8_t { open, tripped, broken };

constexpr std::string_view name_of(RoundEnd end) {
  if (end == RoundEnd::open) return "open";
  return end == RoundEnd::tripped ? "tripped" : "broken";
}

/// The workings of a CyclicBarrier: a lock, a condition and a count.
template <class Layer>
class BarrierRounds {
 public:
  /// Shared by the threads that wait in one round, and freed by the last to leave. A slow one may
  /// wake many rounds later, and must still learn how its own ended.
  struct Round {
    typename Layer::template Plain<RoundEnd, "end"> end;
    typename Layer::template Plain<int, "members"> members;
  };
  using RoundPtr = typename Layer::template Ptr<Round>;

  BarrierRounds(int parties, std::function<void()> action)
      : parties_(parties), action_(std::move(action)) {}
  BarrierRounds(const BarrierRounds&) = delete;
  BarrierRounds& operator=(const BarrierRounds&) = delete;
  /// The first party to return may destroy the barrier while the others still need its lock.
  ~BarrierRounds() {
    if (Layer::collects_garbage() || generation_ != fork_generation<Layer>()) return;
    while (leaving_.load() > 0) Layer::relax();
  }

  [[nodiscard]] int parties() const { return parties_; }

  /// Returns how many parties were still to come. JDK: `dowait`, whose generation is our round.
  int arrive(typename Layer::Deadline* deadline) {
    Visit visit(*this);
    if (broken_.load()) raise<BrokenBarrier>();
    if (Layer::take_interrupt()) {
      break_round();
      raise<Interrupted>();
    }
    const int arrived = arrived_.load() + 1;
    if (arrived == parties_) {
      trip();
    } else {
      const RoundPtr round = visit.join_round();
      arrived_.store(arrived);
      wait_for_end(round, deadline);
    }
    return parties_ - arrived;
  }

  void reset() {
    const Visit visit(*this);
    end_round(RoundEnd::broken);
    broken_.store(false);
  }

  bool is_broken() {
    const Visit visit(*this);
    return broken_.load();
  }

  int number_waiting() {
    const Visit visit(*this);
    return arrived_.load();
  }

  /// An interrupt that comes after the round has ended belongs to whatever the thread does next.
  void handle_interrupt(RoundPtr round) {
    if (round->end.load() != RoundEnd::open) return restore_interrupt<Layer>();
    break_round();
    raise<Interrupted>();
  }

  void break_round() {
    broken_.store(true);
    end_round(RoundEnd::broken);
  }

 private:
  friend Inspector;

  /// Holds the lock, and the caller's place in a round if it takes one.
  class Visit {
   public:
    explicit Visit(BarrierRounds& barrier) : barrier_(barrier) {
      barrier_.sync_.acquire(1);
      barrier_.forget_parties_lost_in_fork();
    }
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;
    // NOLINTNEXTLINE(bugprone-exception-escape): releasing a lock that is held does not throw.
    ~Visit() {
      const bool tracked = round_ && !Layer::collects_garbage();
      if (tracked) leave_round();
      barrier_.sync_.release(1);
      if (tracked) barrier_.leaving_.fetch_sub(1);
    }

    RoundPtr join_round() {
      round_ = barrier_.round_.load();
      if (!round_) {
        round_ = Layer::template make<Round>();
        barrier_.round_.store(round_);
      }
      if (!Layer::collects_garbage()) round_->members.store(round_->members.load() + 1);
      return round_;
    }

   private:
    void leave_round() {
      const int others = round_->members.load() - 1;
      if (others == 0) return Layer::destroy(round_);
      round_->members.store(others);
    }

    BarrierRounds& barrier_;
    RoundPtr round_{};
  };

  auto& self() { return static_cast<typename Layer::template Refined<BarrierRounds>&>(*this); }

  /// They still count as arrived, but they will never leave.
  void forget_parties_lost_in_fork() {
    if (generation_ == fork_generation<Layer>()) return;
    generation_ = fork_generation<Layer>();
    leaving_.store(0);
    if (const RoundPtr round = round_.load()) round->members.store(0);
  }

  void trip() {
    if (action_) run_action();
    end_round(RoundEnd::tripped);
    // The action may have broken the barrier by using it, but a new round begins now.
    if (action_) broken_.store(false);
  }

  /// The action sees every party as waiting, its own thread too.
  void run_action() {
    arrived_.store(parties_);
    Rollback rollback([this] { break_round(); });
    action_();
    rollback.dismiss();
  }

  /// However this ends, the round has ended too.
  void wait_for_end(RoundPtr round, typename Layer::Deadline* deadline) {
    for (;;) {
      bool in_time = true;
      Rollback rollback([&] {
        if (round->end.load() == RoundEnd::open) break_round();
      });
      try {
        in_time = round_ended_.wait({.interruptible = true, .deadline = deadline});
        rollback.dismiss();
      } catch (const Interrupted&) {
        rollback.dismiss();
        self().handle_interrupt(round);
      }
      const RoundEnd end = round->end.load();
      if (end == RoundEnd::tripped) return;
      if (end == RoundEnd::broken) raise<BrokenBarrier>();
      if (!in_time) {
        break_round();
        raise<Timeout>();
      }
    }
  }

  void end_round(RoundEnd end) {
    const RoundPtr round = round_.load();
    if (!round) {
      // A lone party joins no round, but its action has counted it.
      if (parties_ == 1 && action_) arrived_.store(0);
      return;
    }
    round->end.store(end);
    if (!Layer::collects_garbage()) leaving_.fetch_add(round->members.load());
    round_.store(nullptr);
    arrived_.store(0);
    round_ended_.notify_all();
  }

  LockHooks<Layer> sync_;
  typename Layer::template Refined<ConditionQueue<Layer>> round_ended_{sync_, "aqs::CyclicBarrier"};
  const int parties_;
  const std::function<void()> action_;
  /// Null while nobody waits.
  typename Layer::template Plain<RoundPtr, "round"> round_;
  typename Layer::template Plain<int, "arrived"> arrived_;
  typename Layer::template Plain<bool, "broken"> broken_;
  /// The members of rounds that have ended who have yet to let go of the barrier.
  typename Layer::template Atomic<int, "leaving"> leaving_;
  /// The process whose threads `leaving_` and `members` count.
  unsigned generation_ = fork_generation<Layer>();
};

}  // namespace aqs::detail
