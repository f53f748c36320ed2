#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace aqs::check {

struct SourceLine {
  std::string file;  ///< Empty where the place is unknown.
  int line = 0;
  std::string text;  ///< The line itself, where it could be read.

  bool operator==(const SourceLine&) const = default;
};

/// One node of a wait queue. Links hold node names; an empty one is null.
struct NodePicture {
  std::string name;
  std::string status;
  std::string thread;
  std::string prev;
  std::string next;
  bool shared = false;

  bool operator==(const NodePicture&) const = default;
};

struct QueuePicture {
  std::string object;
  std::string state;
  std::string owner;
  std::string head;
  std::string tail;
  std::vector<NodePicture> nodes;  ///< From head to tail, then those not linked in at the moment.

  bool operator==(const QueuePicture&) const = default;
};

enum class ThreadStatus : std::uint8_t { not_started, runnable, parked, joining, finished };

/// A call that the program under test made, such as `m.lock()`.
struct Call {
  std::size_t thread = 0;
  std::string text;
  SourceLine source;
  std::optional<std::string> result;  ///< Absent if it never returned; empty if it returns nothing.
};

struct Step {
  std::size_t thread = 0;           ///< Indexes Trace::threads.
  std::optional<std::size_t> call;  ///< Indexes Trace::calls.
  std::string text;                 ///< Such as "head.status: SIGNAL → 0".
  std::string remark;               ///< Such as the newer store that a stale load missed.
  std::string switch_reason;        ///< Why the previous thread stopped, if it was another.
  std::string function;             ///< The unqualified function that took the step.
  SourceLine source;
  std::vector<QueuePicture> queues;    ///< After the step.
  std::vector<ThreadStatus> statuses;  ///< After the step, one for each thread.
};

/// A failing run, in words. It holds no address and nothing else that varies between runs.
struct Trace {
  std::vector<std::string> threads;
  std::vector<Call> calls;
  std::vector<Step> steps;
  std::optional<std::size_t> cycle_start;  ///< In a livelock, the steps from here repeat for ever.
  std::string explanation;                 ///< One sentence: what broke, or who is stuck and why.
  SourceLine culprit;  ///< The line to show first; the user's, if one is to blame.
};

}  // namespace aqs::check
