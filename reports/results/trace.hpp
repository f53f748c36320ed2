#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reports/results/facts.hpp"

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
  std::string algorithm;           ///< Such as "jdk8". It says what the statuses mean.

  bool operator==(const QueuePicture&) const = default;
};

enum class ThreadStatus : std::uint8_t { not_started, runnable, parked, joining, finished };

/// A call that the program under test made, such as `m.lock()`.
struct Call {
  std::size_t thread = 0;
  std::string text;
  SourceLine source;
  /// Absent if it never ended; empty if it returns nothing; the exception's message if it `threw`.
  std::optional<std::string> result;
  bool threw = false;
  bool releases = false;  ///< Whether it gives up a hold, adds a permit or counts down.
};

enum class Action : std::uint8_t {
  // On the variable or the node `Step::target`.
  read,
  write,
  swap,
  failed_swap,
  construct,
  destroy,
  // On the thread `Step::target`.
  unpark,
  interrupt,
  spawn,
  wait_to_join,
  join,
  // On the thread itself.
  park,
  wake,
  time_out,
  take_interrupt,
  fence,
  spurious_swap_failure,
  end_staging,
  loop,
  hook_return,
  throw_exception,
  fail,
};

/// A step of a queue algorithm, as its view describes it.
struct AlgorithmStep {
  std::string_view function;
  std::string_view jdk_method;
  std::string_view purpose;  ///< A sentence, whose "it" is the thread.
};

struct Step {
  std::size_t thread = 0;           ///< Indexes Trace::threads.
  std::optional<std::size_t> call;  ///< Indexes Trace::calls.

  // For people. No code may depend on these words.
  std::string text;           ///< Such as "head.status: SIGNAL → 0".
  std::string remark;         ///< Such as the newer store that a stale load missed.
  std::string switch_reason;  ///< Why the previous thread stopped, if it was another.

  std::string function;  ///< The unqualified function that took the step.
  SourceLine source;
  std::vector<QueuePicture> queues;    ///< After the step.
  std::vector<ThreadStatus> statuses;  ///< After the step, one for each thread.

  Action action = Action::read;
  std::string target;
  FieldRole role = FieldRole::none;        ///< Of the target.
  std::string value;                       ///< What the step wrote, or else what it read.
  std::optional<std::memory_order> order;  ///< Of an atomic access or a fence.
  bool is_update = false;                  ///< Whether a write is a read-modify-write.
  bool stale = false;                      ///< Whether it went before a store that had already run.
  std::optional<HookResult> hook;          ///< For `hook_return`.
  const AlgorithmStep* algorithm_step = nullptr;
};

/// An order for the atomic operation on a line.
struct StrongerOrder {
  SourceLine source;
  std::memory_order order = std::memory_order_seq_cst;
};

/// A failing run. It holds no address and nothing else that varies between runs.
struct Trace {
  std::vector<std::string> threads;
  std::vector<Call> calls;
  std::vector<Step> steps;
  std::optional<std::size_t> cycle_start;  ///< In a livelock, the steps from here repeat for ever.
  std::string explanation;                 ///< One sentence: what broke, or who is stuck and why.
  SourceLine culprit;   ///< The line to show first; the user's, if one is to blame.
  std::string sleeper;  ///< In a lost wake-up, the thread that could acquire.
  Breach breach = Breach::other;
  bool is_jdks_fault = false;
  std::vector<StrongerOrder> stronger_orders;  ///< Together, they would forbid this run.
};

}  // namespace aqs::check
