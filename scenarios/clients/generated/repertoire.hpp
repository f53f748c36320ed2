#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "scenarios/clients/audited_class.hpp"

namespace aqs::check {

using CallSet = std::bitset<kAnyCall>;

/// How much of a repertoire a client may use. Each includes those before it.
enum class Breadth : std::uint8_t {
  waits_and_wakes,  ///< One call of each method that can sleep or wake a thread.
  methods,          ///< One of each other method that changes the object.
  variants,         ///< A second argument of each, and calls that time out or are interrupted.
  distinct,         ///< Every call that acts unlike the others.
  all,              ///< The rest.
};

/// A call that clients may make, and what it was seen to do when calls came one at a time.
struct KnownCall : MethodCall {
  bool sleeps = false;
  bool joins_queue = false;  ///< Whether it sleeps in a synchronizer's queue, not on a condition.
  bool may_give_up = false;  ///< Whether it may time out or be interrupted.
  bool throws = false;
  bool is_query = false;     ///< Whether its method never sleeps or changes anything.
  bool is_estimate = false;  ///< Whether it is a query about the queue.
  /// The outcomes by which a try or a call that gives up says that it has done nothing.
  std::set<CallOutcome> refusals{};
  /// Of a query that combines several loads. Any other result is torn, and no passing value.
  std::set<CallOutcome> results_at_rest{};
  CallSet enables{};  ///< The calls that it has let through.

  /// The call that a thread owes once this one has succeeded, as a lock's holder owes an unlock.
  std::optional<CallId> give{};
  std::optional<CallId> usual_give{};  ///< One that undoes it, though any thread may make it.
  bool is_give = false;                ///< Whether only a thread that owes it makes it.
  CallSet barred_by{};                 ///< A thread that owes any of these does not make it.

  std::optional<Breadth> breadth{};  ///< Absent if no generated client makes it.
};

/// The calls that an audit knows, by CallId.
struct Repertoire {
  const AuditedClass& type;
  std::set<std::string> ignored_results{};
  std::vector<KnownCall> calls{};

  [[nodiscard]] const UserMethod& method_of(CallId call) const {
    return type.methods()[calls[call].method];
  }
  [[nodiscard]] std::vector<CallId> ids() const;
  /// Adds the call unless it is there. Absent if there is no room.
  std::optional<CallId> add(const MethodCall& call);

  /// The same, with each usual give made only by a thread that owes it. Absent if there is none.
  [[nodiscard]] std::optional<Repertoire> disciplined() const;

  [[nodiscard]] bool succeeded(CallId call, CallOutcome outcome) const;
  /// Such as "acquire(2)".
  [[nodiscard]] std::string text_of(CallId call) const;
  /// Such as "returns true".
  [[nodiscard]] std::string text_of(CallId call, CallOutcome outcome) const;
};

/// Such as "2, true".
std::string text_of(std::span<const Value> arguments, std::span<const UserParameter> parameters);

}  // namespace aqs::check
