#include "scenarios/clients/generated/survey.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>
#include <set>
#include <utility>

namespace aqs::check {
namespace {

using State = SerialModel::State;

constexpr ThreadIndex kSurveyThreads = 3;
/// How many calls are made on all setups together.
constexpr std::size_t kSurveyedCalls = 6'000;
/// Positions with a sleeper are many, and so are followed only this far from the start, but for
/// each call's first.
constexpr std::size_t kDepthWithSleepers = 2;
constexpr std::size_t kLongestScript = 120;

/// A state between calls, and how it was reached.
struct Position {
  State state = State::start;
  std::array<Debts, kSurveyThreads> debts{};
  std::array<CallId, kSurveyThreads> asleep_in = {kAnyCall, kAnyCall, kAnyCall};
  bool can_open = false;
  Script script{};

  [[nodiscard]] bool has_sleeper() const {
    return std::ranges::count(asleep_in, kAnyCall) != kSurveyThreads;
  }
};

/// What one call was seen to do.
struct Record {
  bool changes = false;
  bool wakes = false;
  bool writes = false;
  bool reads_queue = false;
  bool combines_loads = false;
  std::set<CallOutcome> plain;  ///< Its outcomes when nothing happens by chance.
  std::set<CallOutcome> with_change;
  std::set<CallOutcome> without_change;
  std::set<BlockId> blocks;
  std::uint64_t accesses = 0;  ///< A hash of all, which two calls share if they act alike.
  struct Place {
    SerialModel* code;
    State state;
    ThreadIndex thread;
  };
  std::optional<Place> sleeps_at;
};

class Surveyor {
 public:
  Surveyor(Repertoire& repertoire, std::span<const CallId> calls)
      : repertoire_(repertoire), calls_(calls), records_(repertoire.calls.size()) {}

  void explore(Setup& setup, std::size_t budget) {
    SerialModel& code = *setup.own_code;
    std::set<Key> seen;
    std::set<CallId> slept;
    std::deque<Position> due = {{.can_open = setup.opener.has_value()}};
    for (std::size_t made = 0; !due.empty() && made < budget; due.pop_front()) {
      const Position& from = due.front();
      std::set<Key> movers;
      for (ThreadIndex thread = 0; thread < kSurveyThreads; ++thread) {
        if (from.asleep_in[thread] != kAnyCall || !movers.insert(key_of(code, from, thread)).second)
          continue;
        made += calls_.size();
        for (const CallId call : calls_) {
          const std::optional<Position> next = make(setup, from, {thread, call});
          const std::size_t depth = from.script.size() + 1;
          if (!next) continue;
          const bool is_first_sleep = next->asleep_in[thread] == call && slept.insert(call).second;
          const bool goes_far = is_first_sleep || !next->has_sleeper();
          if (depth <= (goes_far ? kLongestScript : kDepthWithSleepers) &&
              seen.insert(key_of(code, *next, std::nullopt)).second) {
            due.push_back(*next);
          }
        }
      }
    }
  }

  void conclude() {
    std::set<std::size_t> acting_methods;
    for (const CallId id : calls_) {
      if (records_[id].changes || repertoire_.calls[id].sleeps)
        acting_methods.insert(repertoire_.calls[id].method);
    }
    for (const CallId id : calls_) {
      KnownCall& call = repertoire_.calls[id];
      const Record& record = records_[id];
      call.is_query = !acting_methods.contains(call.method) && !call.is_give;
      call.is_estimate = call.is_query && record.reads_queue && !record.writes;
      if (call.is_query && record.combines_loads) call.results_at_rest = record.without_change;
      for (const CallOutcome outcome : record.without_change) {
        const bool is_refusal =
            call.sleeps ? !record.plain.contains(outcome)
                        : !record.with_change.contains(outcome) && outcome.exception == nullptr &&
                              repertoire_.method_of(id).returns != Returns::nothing;
        if (is_refusal && !call.is_query) call.refusals.insert(outcome);
      }
    }
    set_breadths();
    for (const CallId id : calls_) add_interrupted_twin(id);
  }

 private:
  using Key = std::tuple<State, std::array<Debts, kSurveyThreads>, bool>;

  /// The same for positions that differ only in which thread is which, and in who moves `first`.
  static Key key_of(SerialModel& code, const Position& position, std::optional<ThreadIndex> first) {
    std::optional<Key> least;
    Renaming order{};
    std::iota(order.begin(), order.end(), 0);
    do {
      if (first.value_or(order[0]) != order[0]) continue;
      const Key key(code.renamed(position.state, order),
                    {position.debts[order[0]], position.debts[order[1]], position.debts[order[2]]},
                    position.can_open);
      least = std::min(least.value_or(key), key);
    } while (std::next_permutation(order.begin(), order.begin() + kSurveyThreads));
    return *least;
  }

  /// Records all ways of the call, and gives where the plain one leads.
  std::optional<Position> make(Setup& setup, const Position& from, ScriptedCall made) {
    const auto [thread, id] = made;
    KnownCall& call = repertoire_.calls[id];
    const bool is_owed = from.debts[thread].allow(call, id);
    if (!is_owed && !(from.can_open && setup.opener == id)) return std::nullopt;
    Position next = from;
    next.script.push_back(made);
    next.can_open &= is_owed;
    next.debts[thread].pay(id);

    SerialModel& code = *setup.own_code;
    for (const SerialModel::Step& step : code.begin(from.state, thread, id)) {
      note(id, thread, step, step.changes);
      for (const BlockId block : step.blocks) setup.ways_to.try_emplace(block, next.script);
      if (step.outcome_of(thread) != nullptr) continue;
      for (const SerialModel::Step& later : code.give_up(step.next, thread)) {
        note(id, thread, later, step.changes || later.changes);
      }
    }
    const SerialModel::Step* step = code.plainly(from.state, thread, id);
    if (step == nullptr) {
      if (setup.way_to_failure.empty()) setup.way_to_failure = next.script;
      return std::nullopt;
    }
    Record& record = records_[id];
    record.accesses = record.accesses * 31 + step->accesses + (step->may_time_out ? 1 : 0);
    next.state = step->next;
    next.asleep_in[thread] = id;
    for (const auto& [ended, outcome] : step->endings) {
      const CallId other = std::exchange(next.asleep_in[ended], kAnyCall);
      records_[other].plain.insert(outcome);
      repertoire_.calls[other].throws |= outcome.exception != nullptr;
      if (repertoire_.succeeded(other, outcome) &&
          (step->changes || repertoire_.calls[other].sleeps)) {
        next.debts[ended].incur(repertoire_.calls[other]);
      }
      record.wakes |= ended != thread;
    }
    if (next.asleep_in[thread] == id) {
      call.sleeps = true;
      call.joins_queue |= step->joins_queue;
      call.may_give_up |= step->may_time_out;
      if (!record.sleeps_at) record.sleeps_at = {&code, from.state, thread};
    }
    if (step->changes && from.script.size() <= kDepthWithSleepers + 1)
      note_enabled(code, from, next, id);
    return next;
  }

  void note(CallId id, ThreadIndex thread, const SerialModel::Step& step, bool changes) {
    Record& record = records_[id];
    record.changes |= changes;
    record.writes |= step.writes;
    record.reads_queue |= step.reads_queue;
    record.combines_loads |= step.atomic_loads > 1;
    record.blocks.insert(step.blocks.begin(), step.blocks.end());
    if (const CallOutcome* outcome = step.outcome_of(thread)) {
      (changes ? record.with_change : record.without_change).insert(*outcome);
      repertoire_.calls[id].throws |= outcome->exception != nullptr;
    }
  }

  /// Which calls of a thread that holds nothing the call has let through.
  void note_enabled(SerialModel& code, const Position& from, const Position& next, CallId id) {
    if (from.has_sleeper()) return;
    for (const CallId other : calls_) {
      if (repertoire_.calls[other].is_give || repertoire_.calls[id].enables[other]) continue;
      const auto passes = [&](State state) {
        const SerialModel::Step* step = code.plainly(state, kSurveyThreads, other);
        const CallOutcome* outcome = step != nullptr ? step->outcome_of(kSurveyThreads) : nullptr;
        return outcome != nullptr && repertoire_.succeeded(other, *outcome);
      };
      repertoire_.calls[id].enables[other] = !passes(from.state) && passes(next.state);
    }
  }

  void set_breadths() {
    std::set<std::uint64_t> ways_of_acting;
    std::map<std::string, int> distinct_calls;
    std::set<BlockId> reached;
    for (const CallId id : calls_) {
      KnownCall& call = repertoire_.calls[id];
      const Record& record = records_[id];
      if (call.is_query || !ways_of_acting.insert(record.accesses).second) {
        call.breadth = Breadth::all;
        continue;
      }
      const std::size_t known_blocks = reached.size();
      reached.insert(record.blocks.begin(), record.blocks.end());
      const int earlier =
          distinct_calls[repertoire_.method_of(id).name]++ + (call.may_give_up ? 1 : 0);
      if (earlier == 0) {
        call.breadth = call.sleeps || record.wakes ? Breadth::waits_and_wakes : Breadth::methods;
      } else {
        call.breadth =
            earlier == 1 || reached.size() > known_blocks ? Breadth::variants : Breadth::distinct;
      }
    }
    // A class whose only wait is timed has it for its core.
    const bool any_untimed = std::ranges::any_of(calls_, [&](CallId id) {
      return repertoire_.calls[id].sleeps && !repertoire_.calls[id].may_give_up;
    });
    const auto first =
        std::ranges::find_if(calls_, [&](CallId id) { return repertoire_.calls[id].sleeps; });
    if (!any_untimed && first != calls_.end())
      repertoire_.calls[*first].breadth = Breadth::waits_and_wakes;
  }

  /// Clients make the twin only if an interrupt gives the call an outcome that it otherwise lacks.
  void add_interrupted_twin(CallId id) {
    const Record& record = records_[id];
    KnownCall twin = repertoire_.calls[id];
    twin.may_be_interrupted = twin.may_give_up = true;
    const bool is_asked_for = std::count(repertoire_.calls.begin(), repertoire_.calls.end(),
                                         static_cast<MethodCall&>(twin)) != 0;
    const std::optional<CallId> twins =
        record.sleeps_at || is_asked_for ? repertoire_.add(twin) : std::nullopt;
    if (!twins) return;
    const auto is_new = [&](const SerialModel::Step& step) {
      const CallOutcome* outcome = step.outcome_of(record.sleeps_at->thread);
      return outcome != nullptr && !record.with_change.contains(*outcome) &&
             !record.without_change.contains(*outcome);
    };
    const std::optional<Record::Place>& at = record.sleeps_at;
    if (at && std::ranges::any_of(at->code->begin(at->state, at->thread, *twins), is_new)) {
      // The first stands for the others, until clients make every distinct call.
      twin.breadth = std::exchange(has_twin_, true) ? std::max(*twin.breadth, Breadth::distinct)
                                                    : Breadth::variants;
      twin.throws = true;
    } else {
      twin.breadth.reset();
    }
    repertoire_.calls[*twins] = std::move(twin);
    for (KnownCall& other : repertoire_.calls) other.enables[*twins] = other.enables[id];
  }

  Repertoire& repertoire_;
  std::span<const CallId> calls_;
  std::vector<Record> records_;
  bool has_twin_ = false;
};

}  // namespace

void survey(Repertoire& repertoire, std::span<const CallId> calls, std::span<Setup> setups) {
  Surveyor surveyor(repertoire, calls);
  for (Setup& setup : setups) surveyor.explore(setup, kSurveyedCalls / setups.size());
  surveyor.conclude();
}

}  // namespace aqs::check
