#include "checker/engines/oracle/rc11_oracle.hpp"

#include <array>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "checker/rc11/axioms.hpp"
#include "models/runtime/fiber.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check::oracle {
namespace {

/// What a thread's ops have returned so far, which determines its next.
using Results = std::vector<Word>;

struct NextOp {
  Op op;
  std::string text;
};

struct PartialExecution {
  rc11::Graph graph;
  std::vector<Results> threads;
};

/// The same for any order in which the events were added.
auto identity_of(const PartialExecution& execution) {
  using Name = std::pair<ThreadIndex, std::size_t>;
  const rc11::Graph& graph = execution.graph;
  std::vector<Name> names;
  std::array<std::size_t, kMaxThreads> counts{};
  names.reserve(graph.events.size());
  for (const rc11::Event& event : graph.events) {
    names.emplace_back(event.thread, counts[event.thread]++);
  }
  std::set<std::pair<Name, Name>> edges;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (const auto source = graph.events[index].source) edges.emplace(names[*source], names[index]);
  }
  for (const auto& [location, writes] : graph.modification_order) {
    for (std::size_t i = 1; i < writes.size(); ++i)
      edges.emplace(names[writes[i - 1]], names[writes[i]]);
  }
  return std::pair(execution.threads, std::vector(edges.begin(), edges.end()));
}

bool has_data_race(const rc11::Graph& graph, const rc11::Relation& happens_before) {
  for (std::size_t second = 0; second < graph.events.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      const rc11::Event& one = graph.events[first];
      const rc11::Event& other = graph.events[second];
      const bool writes =
          one.type == rc11::Event::Type::write || other.type == rc11::Event::Type::write;
      if (one.location == other.location && writes && !(one.atomic && other.atomic) &&
          !happens_before.has(first, second)) {
        return true;
      }
    }
  }
  return false;
}

std::optional<Word> written_by(const Op& op, Word found) {
  if (is_arithmetic(op.kind)) return apply_arithmetic(op.kind, found, op.operand, op.type->bytes);
  const bool only_reads = op.kind == OpKind::load || op.kind == OpKind::read ||
                          (op.kind == OpKind::compare_exchange && found != op.expected);
  return only_reads ? std::nullopt : std::optional(op.operand);
}

class Enumerator final : private Runtime {
 public:
  Enumerator(Program& program, std::size_t max_states)
      : Runtime(program.settings()), program_(program), max_states_(max_states) {}

  Exploration explore() {
    const RuntimeScope scope(*this);
    program_.reset();
    visit({.threads = std::vector<Results>(program_.threads().size())});
    found_.states = seen_.size();
    found_.complete = seen_.size() <= max_states_;
    return found_;
  }

 private:
  void visit(const PartialExecution& execution) {
    if (seen_.size() > max_states_ || !seen_.insert(identity_of(execution)).second) return;
    const rc11::Judgement judgement = judge(execution.graph);
    if (judgement.broken_axiom) return;
    if (has_data_race(execution.graph, judgement.happens_before))
      found_.kinds.insert(Kind::data_race);

    bool unfinished = false;
    bool moved = false;
    const auto threads = static_cast<ThreadIndex>(execution.threads.size());
    for (ThreadIndex thread = 0; thread < threads; ++thread) {
      const std::optional<NextOp>& next = next_op(thread, execution.threads[thread]);
      const bool is_last = program_.threads()[thread].start == Start::last;
      if (!next || (is_last && unfinished)) continue;
      unfinished = true;
      PartialExecution start = execution;
      for (ThreadIndex other = 0; is_last && start.threads[thread].empty() && other < thread;
           ++other) {
        start.graph.synchronise(other, thread);
      }
      moved |= extend(std::move(start), thread, *next);
    }
    if (unfinished && !moved) found_.kinds.insert(Kind::deadlock);
  }

  /// Visits each way in which the thread can perform its op. False if it must wait.
  bool extend(PartialExecution execution, ThreadIndex thread, const NextOp& next) {
    const Op& op = next.op;
    rc11::Graph& graph = execution.graph;
    const ThreadIndex target = thread_of(op.operand);
    const rc11::Location permit = rc11::permit_of(thread);
    const rc11::Location interrupt = rc11::interrupt_flag_of(thread);
    Word result = 0;
    switch (op.kind) {
      case OpKind::fence: graph.add_fence(thread, op.order); break;
      case OpKind::unpark: graph.set_flag(thread, rc11::permit_of(target)); break;
      case OpKind::interrupt: graph.set_flag(thread, rc11::interrupt_flag_of(target)); break;
      case OpKind::take_interrupt:
        result = value_before(graph, interrupt, 0).value_or(0);
        graph.look_at_flag(thread, interrupt, false);
        break;
      case OpKind::park: {
        const bool permitted = value_before(graph, permit, 0) == 1;
        if (!permitted && value_before(graph, interrupt, 0) != 1) return false;
        graph.look_at_flag(thread, permit, false);
        if (!permitted) graph.look_at_flag(thread, interrupt, true);
        break;
      }
      case OpKind::join:
        if (next_op(target, execution.threads[target])) return false;
        graph.synchronise(target, thread);
        break;
      case OpKind::outcome: found_.outcomes.insert(next.text); break;
      case OpKind::fail: return found_.kinds.insert(Kind::assertion), true;
      default: return access(execution, thread, op), true;
    }
    execution.threads[thread].push_back(result);
    visit(execution);
    return true;
  }

  void access(const PartialExecution& execution, ThreadIndex thread, const Op& op) {
    if (op.kind > OpKind::write) throw Refused("the RC11 oracle does not know this op");
    const bool is_ghost = op.ghost != Ghost::no;
    const std::size_t most = is_ghost ? 0 : execution.graph.writes_to(op.cell).size();
    for (std::size_t missed = 0; missed <= most; ++missed) {
      PartialExecution next = execution;
      const Word found =
          value_before(next.graph, op.cell, missed).value_or(bytes_at(op.cell, *op.type));
      if (!is_ghost) next.graph.add_access(thread, op, op.cell, missed, written_by(op, found));
      next.threads[thread].push_back(reads_cell(op.kind) ? found : 0);
      visit(next);
    }
  }

  /// None for the initial value.
  static std::optional<Word> value_before(const rc11::Graph& graph, rc11::Location location,
                                          std::size_t missed) {
    const std::span<const std::size_t> writes = graph.writes_to(location);
    if (missed == writes.size()) return std::nullopt;
    return graph.events[writes[writes.size() - 1 - missed]].value;
  }

  /// Runs the thread from its start. None if it ends.
  const std::optional<NextOp>& next_op(ThreadIndex thread, const Results& results) {
    const auto [entry, is_new] = next_ops_.try_emplace({thread, results});
    if (!is_new) return entry->second;
    running_ = thread;
    unreturned_ = results;
    next_ = &entry->second;
    fiber_.start([this] { run_thread(program_, program_.threads()[running_].body); });
    fiber_.resume();
    return entry->second;
  }

  Word perform(const Op& op) override {
    if (unreturned_.empty()) {
      *next_ = {op, std::string(op.text)};
      fiber_.suspend();
    }
    return std::exchange(unreturned_, unreturned_.subspan(1)).front();
  }
  Word self() override { return thread_word(running_); }

  Program& program_;
  std::size_t max_states_;
  Fiber fiber_;
  ThreadIndex running_ = 0;
  std::span<const Word> unreturned_;
  std::optional<NextOp>* next_ = nullptr;
  std::map<std::pair<ThreadIndex, Results>, std::optional<NextOp>> next_ops_;
  std::set<decltype(identity_of({}))> seen_;
  Exploration found_;
};

}  // namespace

Exploration explore_rc11(Program& program, std::size_t max_states) {
  return Enumerator(program, max_states).explore();
}

}  // namespace aqs::check::oracle
