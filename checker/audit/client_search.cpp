#include "checker/audit/client_search.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "checker/replay/replay.hpp"

namespace aqs::check {
namespace {

/// For each try at a smaller client. One that needs more is hardly smaller.
constexpr std::uint64_t kWorkToShrink = 300'000;

std::vector<MadeCall> calls_in(const Execution& execution) {
  std::vector<MadeCall> calls;
  std::array<std::optional<std::size_t>, kMaxClientThreads> under_way;
  for (const Event& event : execution.events) {
    std::optional<std::size_t>& current = under_way[event.thread];
    if (event.type == Event::Type::op && event.op.kind == OpKind::begin_call) {
      const Reply reply = Reply::of(event.choice);
      MadeCall call{.thread = event.thread, .call = reply.call, .by_chance = reply.uses_data};
      for (ThreadIndex other = 0; other < kMaxClientThreads; ++other) {
        if (!under_way[other] || event.statuses[other] == ThreadStatus::parked) continue;
        call.is_raced = calls[*under_way[other]].is_raced = true;
      }
      current = calls.size();
      calls.push_back(call);
    } else if (event.type == Event::Type::op && event.op.kind == OpKind::end_call) {
      calls[*std::exchange(current, std::nullopt)].outcome = CallOutcome::of(event.op);
    } else if (current) {
      calls[*current].slept |= event.type == Event::Type::blocks;
      calls[*current].by_chance |= event.choice != 0;
    }
  }
  return calls;
}

}  // namespace

std::unique_ptr<Judge> ClientSearch::make_judge(std::size_t setup, Judge::Sleepers sleepers) const {
  return std::make_unique<Judge>(study_.repertoire, study_.setups[setup].standard(),
                                 kMaxClientThreads, sleepers);
}

ClientSearch::Automaton ClientSearch::automaton_for(const ClientBounds& bounds) const {
  const auto any_call = [&](bool KnownCall::* trait) {
    return std::ranges::any_of(study_.repertoire.ids(), [&](CallId call) {
      return (bounds.before | bounds.racing | bounds.after)[call] &&
             study_.repertoire.calls[call].*trait;
    });
  };
  // Reductions need every path of every call, which takes longer than to search two calls without.
  // A walk along the queue can even count for ever, on paths that no run takes.
  const Shape& shape = bounds.shape;
  const int calls = std::min<int>(shape.total, shape.before + shape.racing + shape.after);
  if (calls <= 2 || any_call(&KnownCall::is_estimate)) return Automaton::unreduced;
  return any_call(&KnownCall::may_give_up) ? Automaton::with_give_ups : Automaton::plain;
}

ClientSearch::Findings ClientSearch::search_once(std::size_t setup, const ClientBounds& bounds,
                                                 const SearchOptions& options,
                                                 std::uint64_t most_work, Judge& judge) {
  Bench& bench = benches_[setup];
  Generator generator(bounds.rules != nullptr ? *bounds.rules : study_.repertoire, judge, bounds);
  if (!bench.program) {
    bench.program = std::make_unique<ClientProgram>(
        study_.repertoire, study_.setups[setup].arguments, kMaxClientThreads);
  }
  bench.program->set_referee(&generator);
  const Automaton automaton = automaton_for(bounds);
  SearchOptions own = options;
  own.reductions &= automaton != Automaton::unreduced;
  Findings found{
      bench.sessions.try_emplace(automaton, *bench.program).first->second.search(own, most_work)};
  if (found.result.verdict == Verdict::violated) {
    found.client = calls_in(replay(*bench.program, {.schedule = found.result.schedule}).execution);
  }
  return found;
}

ClientSearch::Findings ClientSearch::search(std::size_t setup, const ClientBounds& bounds,
                                            const SearchOptions& options, std::uint64_t most_work) {
  std::unique_ptr<Judge>& judge = benches_[setup].judge;
  if (!judge) judge = make_judge(setup, sleepers_);
  Findings found = search_once(setup, bounds, options, most_work, *judge);
  if (found.result.verdict != Verdict::violated || sleepers_ == Judge::Sleepers::kept ||
      study_.setups[setup].contract) {
    return found;
  }
  // The class may be one, such as a barrier, in which it matters that a call has begun to wait.
  // A suspicion is settled whatever that takes.
  Findings again = search_once(setup, bounds, options, kUnlimitedWork,
                               *make_judge(setup, Judge::Sleepers::kept));
  again.work += found.work;
  if (again.result.verdict == Verdict::violated) return again;
  sleepers_ = Judge::Sleepers::kept;
  for (Bench& bench : benches_) bench.judge.reset();
  return again;
}

std::vector<MadeCall> ClientSearch::smallest_client(std::size_t setup, const ClientBounds& bounds,
                                                    SearchOptions options, const Findings& found) {
  std::vector<MadeCall> first = found.client;
  if (std::exchange(options.jobs, 1) != 1) {
    std::vector<MadeCall> again =
        search(setup, bounds, options, 2 * found.work + kWorkToShrink).client;
    if (!again.empty()) first = std::move(again);
  }
  const Repertoire& repertoire = study_.repertoire;
  CallSet calls;
  for (const CallId id : repertoire.ids()) {
    calls[id] = std::ranges::any_of(first, [&](const MadeCall& made) {
      const KnownCall& call = repertoire.calls[made.call];
      return call.method == repertoire.calls[id].method &&
             call.may_be_interrupted >= repertoire.calls[id].may_be_interrupted &&
             repertoire.calls[id].breadth.has_value();
    });
  }
  ClientBounds smaller = bounds;
  smaller.before = smaller.after = calls;
  smaller.racing &= calls;
  const std::optional<Repertoire> strict = repertoire.disciplined();
  for (std::size_t total = 1; total + bounds.script.size() <= first.size(); ++total) {
    const auto count = static_cast<std::uint8_t>(total);
    // Of two clients with as many calls, the one that gives back only what it took says more.
    for (const bool is_strict : {true, false}) {
      if (is_strict && (!strict || !bounds.script.empty())) continue;
      smaller.rules = is_strict ? &*strict : nullptr;
      for (ThreadIndex threads = bounds.script.empty() ? 1 : bounds.shape.threads;
           threads <= bounds.shape.threads; ++threads) {
        smaller.shape = {threads, count, count, count, bounds.shape.give_ups, bounds.shape.holds,
                         count};
        std::vector<MadeCall> client = search(setup, smaller, options, kWorkToShrink).client;
        if (!client.empty()) return client;
      }
    }
  }
  return first;
}

Judge::Allowances ClientSearch::allowances() const {
  Judge::Allowances all;
  for (const Bench& bench : benches_) {
    if (!bench.judge) continue;
    Judge::Allowances own = bench.judge->allowances();
    all.passing_values.merge(own.passing_values);
    all.stuck_behind.merge(own.stuck_behind);
  }
  return all;
}

}  // namespace aqs::check
