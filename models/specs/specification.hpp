#pragma once

// What a synchronizer's call would do if it ran alone and in one step. The synchronizer's state
// word is the whole of the sequential object, beside the holds that the caller knows it has.

#include <cstdint>

namespace aqs::check {

/// One thread's holds on one lock.
struct Holds {
  int exclusive = 0;
  int shared = 0;

  bool operator==(const Holds&) const = default;
  void operator+=(const Holds& gain) {
    exclusive += gain.exclusive;
    shared += gain.shared;
  }
};

struct Request {
  int amount = 0;
  Holds holds;
};

/// What a call does when it meets one state.
struct Effect {
  enum class Outcome : std::uint8_t { completes, waits, throws };

  static constexpr Effect to(int state, int result = 0) {
    return {Outcome::completes, state, result};
  }
  static constexpr Effect wait() { return {Outcome::waits}; }
  static constexpr Effect overflow() { return {Outcome::throws}; }

  Outcome outcome = Outcome::completes;
  int state = 0;
  int result = 0;
};

struct Specification {
  using Step = Effect (*)(int state, const Request& request);

  /// Null for a call that leaves the state alone and need not look at it.
  Step step = nullptr;
  /// A wait on a condition takes two steps: it gives up the lock, then takes it again.
  Step second_step = nullptr;
  /// Whether the call must throw and change nothing, whatever the state.
  bool (*is_misuse)(const Request& request) = nullptr;
  /// The result of a query about the caller's own holds.
  int (*answer)(const Holds& holds) = nullptr;
  /// What `step` adds to the state, for a call that a GhostObject can take.
  int (*change)(const Request& request) = nullptr;
  /// What the call adds to the caller's holds if it completes.
  Holds gain;
  bool has_result = false;      ///< Whether the call returns Effect::result.
  bool queues = false;          ///< Whether it takes its turn behind a fair synchronizer's waiters.
  bool counts_waiters = false;  ///< Whether it returns 0 when nobody is waiting.
  bool may_throw = false;       ///< Whether it has exceptions besides those above.
};

}  // namespace aqs::check
