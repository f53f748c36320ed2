#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "models/runtime/op.hpp"

namespace aqs::check {

/// A program with a Referee has no more threads than this.
inline constexpr ThreadIndex kMaxRefereedThreads = 8;

/// A bit for each thread.
using ThreadSet = std::uint8_t;
constexpr ThreadSet set_of(std::size_t thread) { return static_cast<ThreadSet>(1U << thread); }

/// For each thread, the number that it had before.
using Renaming = std::array<ThreadIndex, kMaxRefereedThreads>;

/// A method with its arguments, by a number that the program and its referee agree on.
using CallId = std::uint8_t;
/// A thread that asks for this makes whichever call the referee picks, or none.
inline constexpr CallId kAnyCall = 127;

struct CallOutcome {
  std::int64_t value = 0;
  const char* exception = nullptr;  ///< The name of the type that it threw. It is never freed.

  static CallOutcome of(const Op& end_call) {
    return {static_cast<std::int64_t>(end_call.operand),
            reinterpret_cast<const char*>(end_call.expected)};
  }

  auto operator<=>(const CallOutcome&) const = default;
};

/// What `begin_call` and `end_call` return.
struct Reply {
  CallId call = 0;         ///< The referee's pick, if the thread left it open.
  bool uses_data = false;  ///< Whether to write the plain data now, or at an end to read it.

  [[nodiscard]] constexpr std::uint8_t word() const {
    return static_cast<std::uint8_t>(2 * call + (uses_data ? 1 : 0));
  }
  static constexpr Reply of(Word word) { return {static_cast<CallId>(word / 2), word % 2 != 0}; }
};

/// Why a referee does not allow something.
struct Complaint {
  std::string text;  ///< Of a rest, it continues "The thread sleeps in its call, ".
  ThreadIndex thread = 0;
  Failure failure = Failure::contract;  ///< Of an end.
  Breach breach = Breach::other;
  bool is_deadlock = false;  ///< Of a rest, which is otherwise a lost wake-up.
};

/// Decides which calls may begin on an object, and judges how they end and who stays asleep in one.
///
/// It is an automaton that runs beside the threads, and its state is part of the searched state.
/// Every answer depends on the arguments alone, and treats all threads alike. Calls come one at a
/// time. The end of a call happens before every later beginning.
///
/// A thread that sleeps in a call is no hang, unless the referee objects, or the call would end if
/// the thread woke for no reason.
class Referee {
 public:
  enum class State : std::uint32_t { start };  // NOLINT(performance-enum-size): most have no name.

  struct Ruling {
    State next = State::start;
    Reply reply;
  };
  /// How things stand as a call begins.
  struct Scene {
    ThreadSet asleep = 0;
    bool is_weak = false;  ///< Whether a thread can affect another without happening before it.
  };

  virtual ~Referee() = default;

  /// Each way in which the thread may go on. Their replies differ, and a call that is asked for has
  /// one of 0.
  virtual std::vector<Ruling> begin(State state, ThreadIndex thread, CallId asked, Scene scene) = 0;
  /// Absent if that is a violation. An earlier end is never judged less strictly than a later one.
  virtual std::optional<Ruling> end(State state, ThreadIndex thread, CallOutcome outcome) = 0;
  /// Whether all the threads that are in a call may be asleep.
  virtual bool allows_rest(State state) = 0;
  virtual ThreadSet in_calls(State state) = 0;

  virtual State renamed(State state, const Renaming& order) = 0;
  /// Sorts threads that are alike in all else. Any function of the thread's own part will do.
  virtual std::uint64_t rank(State state, ThreadIndex thread) = 0;

  virtual Complaint complain_of_end(State state, ThreadIndex thread, CallOutcome outcome) = 0;
  virtual Complaint complain_of_rest(State state) = 0;
};

}  // namespace aqs::check
