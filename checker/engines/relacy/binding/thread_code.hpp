#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "checker/engines/relacy/binding/locations.hpp"
#include "models/runtime/fiber.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check::relacy {

enum class Reductions : std::uint8_t {
  none,
  safe,
  /// Also, relaxed accesses to a thread's identity get no switch before them. If one proves to be
  /// in a race, or its cell to be destroyed or handed over, the search must start again without
  /// this.
  speculative,
};

/// A thread as it stands before an op. Equal stacks and heaps are one LocalState.
struct LocalState {
  enum class Scheduling : std::uint8_t {
    local,     ///< Needs no switch before it. Plain accesses too: a race is one in any order.
    glued,     ///< The same, but other threads can affect it.
    shared,    ///< Begins a step.
    blocking,  ///< Begins a step, once it can.
    ended,
  };
  struct Edge {
    Word result = 0;
    LocalState* next = nullptr;
  };

  Scheduling scheduling = Scheduling::ended;
  std::uint8_t reported = 0;  ///< One bit for each way of ending the op that is already on record.
  /// The op is a relaxed load of a thread's identity, and all values but the thread's own lead to
  /// one state. That is how a lock tests for re-entry.
  bool asks_only_if_self = false;
  LocationId location = kNowhere;
  std::uint64_t visited_in = 0;  ///< The last execution to perform the op, and where in its log.
  std::uint32_t last_visit = 0;
  Word initial = 0;  ///< What the op's cell holds if this is its first use.
  std::vector<Edge> edges;
  Op op;
  std::string text;
  Fiber::Image image;
};

/// Runs the program's own code, from one op to the next. Each thread has a Fiber, so it can be
/// dropped at any op, and crashing is a result.
///
/// A thread is a function of its ops' results, so what it does next is remembered, and most steps
/// run no code at all. That is not done for spawned threads, which can see their parent's stack.
class ThreadCode final : private Runtime {
 public:
  ThreadCode(Program& program, Locations& locations, Reductions reductions);

  /// Begins an execution. Earlier LocalStates may be gone.
  void begin();
  LocalState& start(ThreadIndex thread);
  LocalState& advance(ThreadIndex thread, LocalState& from, Word result) {
    for (const LocalState::Edge& edge : from.edges) {
      if (edge.result == result) return *edge.next;
    }
    return discover(thread, from, result);
  }

 private:
  struct Thread {
    Fiber fiber;
    LocalState* first = nullptr;  // Null if the fiber has never run.
    std::unordered_map<std::string_view, LocalState*> by_image;
  };

  Word perform(const Op& op) override;
  void note(const Note& note) override;
  Word self() override { return thread_word(running_); }

  LocalState& discover(ThreadIndex thread, LocalState& from, Word result);
  /// Runs on from `from`, or from the start if that is null.
  LocalState& run(ThreadIndex thread, const LocalState* from);
  Fiber::Stop resume(Fiber& fiber, const LocalState* from);
  LocalState& intern(Thread& thread);
  bool ignores_other_identities();

  Program& program_;
  Locations& locations_;
  const Reductions reductions_;
  const bool remembers_;
  std::vector<Thread> threads_;
  std::deque<LocalState> states_;
  std::size_t image_bytes_ = 0;
  LocalState ended_;
  LocalState crashed_{.scheduling = LocalState::Scheduling::local, .op = {.kind = OpKind::fail}};
  RuntimeScope scope_{*this};

  // What passes between a fiber and this side.
  ThreadIndex running_ = 0;
  Op op_;
  Word initial_ = 0;
  Word result_ = 0;
  Fiber::Image image_;
};

}  // namespace aqs::check::relacy
