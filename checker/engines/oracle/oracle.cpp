#include "checker/engines/oracle/oracle.hpp"

#include <algorithm>
#include <array>
#include <boost/container/flat_map.hpp>
#include <boost/container/flat_set.hpp>
#include <cstring>
#include <deque>
#include <map>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "checker/engines/oracle/fairness.hpp"
#include "models/runtime/fiber.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check::oracle {
namespace {

constexpr Address kFirstNode = Address{0x0A} << 56;
constexpr Address kNodeBytes = 1 << 16;
static_assert(is_node_address(kFirstNode) && kNodeBytes >= kNodeByteLimit);
constexpr Address kNodesPerThread = 1 << 20;

/// A thread that is about to perform `op`. Its stack and heap determine the rest.
struct Paused {
  Fiber::Image image;
  Op op;
  std::string text;

  bool operator<(const Paused& other) const {
    if (image.size() != other.image.size()) return image.size() < other.image.size();
    return std::memcmp(image.data(), other.image.data(), image.size() * sizeof(Word)) < 0;
  }
};

struct Thread {
  const Paused* paused = nullptr;  ///< Null before it starts and after it ends.
  bool started = false;
  bool permit = false;
  bool interrupted = false;
  std::uint32_t nodes_made = 0;

  auto operator<=>(const Thread&) const = default;
};

struct State {
  std::vector<Thread> threads;
  std::optional<ThreadIndex> staged;
  boost::container::flat_map<Address, Word> cells;  ///< Those that differ from their initial value.
  boost::container::flat_set<Address> gone;         ///< Destructed cells and freed nodes.

  bool operator<(const State& other) const {
    return std::tie(threads, staged, cells, gone) <
           std::tie(other.threads, other.staged, other.cells, other.gone);
  }
};

Kind kind_of(Failure failure) {
  constexpr std::array kKinds = {Kind::contract,  Kind::invariant, Kind::assertion,
                                 Kind::exception, Kind::memory,    Kind::livelock};
  return kKinds.at(static_cast<std::size_t>(failure));
}

bool is_park(const Op& op) { return op.kind == OpKind::park || op.kind == OpKind::timed_park; }

bool sleeps(const State& state, const Thread& thread) {
  const Op& op = thread.paused->op;
  if (op.kind != OpKind::join) return is_park(op) && !thread.permit && !thread.interrupted;
  const Thread& target = state.threads.at(thread_of(op.operand));
  return !target.started || target.paused != nullptr;
}

bool conflict(const Op& first, const Op& second) {
  if (first.cell != second.cell) return false;
  if (first.kind == OpKind::construct || second.kind == OpKind::construct) return true;
  return is_plain(first.kind) && is_plain(second.kind) &&
         (first.kind == OpKind::write || second.kind == OpKind::write);
}

/// Under sequential consistency, accesses race if and only if some state has both of them next.
bool has_race(const State& state) {
  std::vector<const Op*> accesses;
  for (const Thread& thread : state.threads) {
    const Op* op = thread.paused != nullptr ? &thread.paused->op : nullptr;
    if (op == nullptr || !touches_cell(op->kind) || op->ghost != Ghost::no) continue;
    for (const Op* other : accesses) {
      if (conflict(*op, *other)) return !state.staged;
    }
    accesses.push_back(op);
  }
  return false;
}

class Explorer final : private Runtime {
 public:
  explicit Explorer(Program& program)
      : Runtime(program.settings()),
        program_(program),
        fibers_(program.threads().size()),
        pauses_(program.threads().size()) {}

  Exploration explore(std::size_t max_states) {
    const RuntimeScope scope(*this);
    program_.reset();
    State first{.threads = std::vector<Thread>(fibers_.size())};
    if (start_threads(first)) visit(std::move(first));
    for (std::size_t next = 0; next < states_.size() && states_.size() <= max_states; ++next) {
      expand(*states_[next]);
    }
    found_.states = states_.size();
    found_.complete = states_.size() <= max_states;
    if (found_.complete && has_fair_cycle(graph_)) found_.kinds.insert(Kind::livelock);
    return found_;
  }

 private:
  /// Adds the next vertex of the graph: all that can happen in `state`.
  void expand(const State& state) {
    Vertex& vertex = graph_.emplace_back();
    const auto follow = [&](ThreadIndex id, Word choice, bool spurious) {
      const Op& op = state.threads[id].paused->op;
      const bool progress = op.kind == OpKind::loop && op.operand != 0;
      State next = state;
      const std::optional<Word> result = spurious ? 0 : apply(next, id, choice);
      if (!result || !run(next, id, *result) || !start_threads(next)) return;
      const std::size_t target = visit(std::move(next));
      if (!spurious && !progress) vertex.idle_steps.push_back({id, target});
    };
    bool unfinished = false;
    for (ThreadIndex id = 0; id < static_cast<ThreadIndex>(fibers_.size()); ++id) {
      const Thread& thread = state.threads[id];
      if (thread.paused == nullptr || state.staged.value_or(id) != id) continue;
      const Op& op = thread.paused->op;
      const bool forks = op.kind == OpKind::timed_park || op.kind == OpKind::choose;
      unfinished = true;
      vertex.runnable[id] = forks || !sleeps(state, thread);
      if (!sleeps(state, thread)) follow(id, 0, false);
      if (!state.staged && forks) follow(id, 1, false);
      if (!state.staged && is_park(op) && settings().spurious) follow(id, 0, true);
    }
    if (unfinished && vertex.runnable.none()) found_.kinds.insert(Kind::deadlock);
    if (has_race(state)) found_.kinds.insert(Kind::data_race);
  }

  std::size_t visit(State state) {
    const auto [entry, is_new] = numbers_.try_emplace(std::move(state), states_.size());
    if (is_new) states_.push_back(&entry->first);
    return entry->second;
  }

  std::optional<Word> violate(Kind kind) {
    found_.kinds.insert(kind);
    return std::nullopt;
  }

  /// Performs the thread's op. Gives its result, unless it is a violation.
  std::optional<Word> apply(State& state, ThreadIndex id, Word choice) {
    Thread& thread = state.threads[id];
    const Op& op = thread.paused->op;
    if (touches_cell(op.kind)) return access(state, op);
    switch (op.kind) {
      case OpKind::allocate:
        return kFirstNode + (id * kNodesPerThread + thread.nodes_made++) * kNodeBytes;
      case OpKind::deallocate:
        return state.gone.insert(op.operand).second ? 0 : violate(Kind::memory);
      case OpKind::park:
      case OpKind::timed_park: thread.permit = thread.permit && choice != 0; break;
      case OpKind::unpark: state.threads.at(thread_of(op.operand)).permit = true; break;
      case OpKind::interrupt: state.threads.at(thread_of(op.operand)).interrupted = true; break;
      case OpKind::take_interrupt: return std::exchange(thread.interrupted, false) ? 1 : 0;
      case OpKind::end_staging: state.staged.reset(); break;
      case OpKind::outcome: found_.outcomes.insert(thread.paused->text); break;
      case OpKind::fail: return violate(kind_of(op.failure));
      case OpKind::refuse: throw Refused(thread.paused->text);
      case OpKind::spawn:
        if (!run(state, thread_of(op.operand), 0)) return std::nullopt;
        break;
      default: break;
    }
    return choice;
  }

  std::optional<Word> access(State& state, const Op& op) {
    const bool in_node = op.cell >= kFirstNode;
    if (op.kind == OpKind::construct) state.gone.erase(op.cell);
    if (state.gone.contains(in_node ? op.cell / kNodeBytes * kNodeBytes : op.cell)) {
      return violate(Kind::memory);
    }
    if (op.kind == OpKind::destruct) state.gone.insert(op.cell);

    // A cell that a thread constructs may lie in memory that other states use for something else.
    const auto [entry, is_new] = initial_values_.try_emplace(op.cell, 0);
    if (is_new && !in_node && op.kind != OpKind::construct) {
      entry->second = bytes_at(op.cell, *op.type);
    }
    const Word initial = entry->second;
    const Word found = state.cells.contains(op.cell) ? state.cells[op.cell] : initial;
    const bool only_reads = op.kind == OpKind::load || op.kind == OpKind::read ||
                            (op.kind == OpKind::compare_exchange && found != op.expected);
    if (only_reads) return found;
    const Word left = is_arithmetic(op.kind)
                          ? apply_arithmetic(op.kind, found, op.operand, op.type->bytes)
                          : op.operand;
    state.cells[op.cell] = left;
    if (left == initial) state.cells.erase(op.cell);
    const bool updates = op.kind > OpKind::store && op.kind < OpKind::read;
    return updates || op.returns_replaced ? found : 0;
  }

  /// Runs the thread's code up to its next op. False if it crashes or spins on the way.
  bool run(State& state, ThreadIndex id, Word result) {
    Thread& thread = state.threads[id];
    Fiber& fiber = fibers_[id];
    running_ = id;
    result_ = result;
    // A spawned thread reads its code and its captures from its ancestors' memory.
    const bool sees_others = program_.threads()[id].start == Start::spawned;
    for (std::size_t other = 0; other < fibers_.size(); ++other) {
      const Paused* paused = state.threads[other].paused;
      if (paused != nullptr && (other == id || sees_others)) fibers_[other].restore(paused->image);
    }
    if (!std::exchange(thread.started, true)) {
      fiber.start([this] { run_thread(program_, program_.threads()[running_].body); });
    }
    const Fiber::Stop stop = fiber.resume();
    thread.paused = nullptr;
    if (stop == Fiber::Stop::suspended) {
      fiber.save(next_.image);
      thread.paused = &*pauses_[id].insert(next_).first;
    } else if (stop != Fiber::Stop::returned) {
      return violate(stop == Fiber::Stop::spun ? Kind::livelock : Kind::memory).has_value();
    }
    return true;
  }

  /// Starts the staged threads one by one, then the free ones, then the last.
  bool start_threads(State& state) {
    const auto is_live = [](const Thread& thread) { return thread.paused != nullptr; };
    const auto is_staging = [&] {
      const Thread* thread = state.staged ? &state.threads[*state.staged] : nullptr;
      if (thread != nullptr && (!is_live(*thread) || sleeps(state, *thread))) state.staged.reset();
      return state.staged.has_value();
    };
    for (const Start turn : {Start::staged, Start::free, Start::last}) {
      for (ThreadIndex id = 0; id < static_cast<ThreadIndex>(fibers_.size()); ++id) {
        if (is_staging()) return true;
        if (state.threads[id].started || program_.threads()[id].start != turn) continue;
        if (turn == Start::last && std::ranges::any_of(state.threads, is_live)) return true;
        if (turn == Start::staged) state.staged = id;
        if (!run(state, id, 0)) return false;
      }
    }
    return true;
  }

  Word perform(const Op& op) override {
    next_.op = op;
    next_.text = op.text;
    fibers_[running_].suspend();
    fibers_[running_].scrub();
    return result_;
  }
  Word self() override { return thread_word(running_); }

  Program& program_;
  std::deque<Fiber> fibers_;
  std::vector<std::set<Paused>> pauses_;  // Each thread's, held once however many states have them.
  ThreadIndex running_ = 0;
  Word result_ = 0;
  Paused next_;
  std::map<Address, Word> initial_values_;

  std::map<State, std::size_t> numbers_;
  std::vector<const State*> states_;
  std::deque<Vertex> graph_;
  Exploration found_;
};

}  // namespace

Exploration explore(Program& program, std::size_t max_states) {
  return Explorer(program).explore(max_states);
}

}  // namespace aqs::check::oracle
