#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "models/runtime/program.hpp"
#include "models/runtime/referee.hpp"

namespace aqs::check {

/// What an object does when calls are made one at a time. Each call runs until it ends or sleeps,
/// and then so does each thread that it woke.
class SerialModel {
 public:
  /// States that are equal have one number.
  enum class State : std::uint32_t { start };  // NOLINT(performance-enum-size): most have no name.

  struct Ending {
    ThreadIndex thread = 0;
    CallOutcome outcome;

    auto operator<=>(const Ending&) const = default;
  };

  struct Step {
    State next = State::start;
    std::vector<Ending> endings;
    /// Whether it took a timeout, an interrupt, or a weak compare-and-exchange that failed.
    bool by_chance = false;
    bool changes = false;  ///< Whether it woke a thread, or changed anything but a queue.

    // What the threads did on the way.
    bool writes = false;
    unsigned atomic_loads = 0;
    bool reads_queue = false;
    bool joins_queue = false;  ///< That of a synchronizer, not of a condition.
    bool may_time_out = false;
    std::uint64_t accesses = 0;  ///< A hash of them.
    std::vector<BlockId> blocks;

    /// Null unless the call of `thread` ended.
    [[nodiscard]] const CallOutcome* outcome_of(ThreadIndex thread) const {
      for (const Ending& ending : endings) {
        if (ending.thread == thread) return &ending.outcome;
      }
      return nullptr;
    }
  };

  virtual ~SerialModel() = default;

  /// The ways in which the call can go, those by chance last. A way that fails or never ends is
  /// left out. They last as long as the model. Throws Refused.
  virtual std::span<const Step> begin(State state, ThreadIndex thread, CallId call) = 0;
  /// Whether it has no way for crashing or failing an assertion, rather than for spinning.
  virtual bool fails(State /*state*/, ThreadIndex /*thread*/, CallId /*call*/) { return false; }
  /// One that `begin` has given up on, since it went on and on without repeating a state.
  virtual std::optional<CallId> endless_call() { return std::nullopt; }
  /// As `begin`, for a sleeper whose time runs out, or who is interrupted.
  virtual std::span<const Step> give_up(State state, ThreadIndex thread) = 0;
  virtual State renamed(State state, const Renaming& order) = 0;

  /// The way in which the call goes if nothing happens by chance, or null.
  const Step* plainly(State state, ThreadIndex thread, CallId call) {
    const std::span<const Step> steps = begin(state, thread, call);
    return steps.empty() || steps.front().by_chance ? nullptr : &steps.front();
  }

  // A contract has these.

  /// All of an outcome that matters.
  virtual CallOutcome gist_of(CallId /*call*/, CallOutcome outcome) { return outcome; }
  virtual bool is_fair() { return false; }
  /// Whether the call may succeed only after those that were queued when it began.
  virtual bool waits_its_turn(State /*state*/, ThreadIndex /*thread*/, CallId /*call*/) {
    return false;
  }
  /// Why the call may not end so in this state.
  virtual std::optional<Complaint> complain(State /*state*/, ThreadIndex /*thread*/,
                                            CallId /*call*/, CallOutcome /*outcome*/,
                                            bool /*overtook*/) {
    return std::nullopt;
  }
};

}  // namespace aqs::check
