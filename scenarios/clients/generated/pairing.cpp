#include "scenarios/clients/generated/pairing.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <tuple>
#include <utility>

namespace aqs::check {
namespace {

using State = SerialModel::State;
using NameParts = std::set<std::string>;

constexpr ThreadIndex kTaker = 0;
constexpr ThreadIndex kRival = 1;
constexpr ThreadIndex kStranger = 2;
/// A take is repeated up to so many times, to use up what there is.
constexpr int kMostTakes = 4;

/// "try_lockShared" has "try", "lock" and "shared".
NameParts parts_of(std::string_view name) {
  NameParts parts;
  std::string part;
  for (const unsigned char letter : std::string(name) + '_') {
    if (letter == '_' || std::isupper(letter) != 0) parts.insert(std::exchange(part, {}));
    if (letter != '_') part += static_cast<char>(std::tolower(letter));
  }
  parts.erase("");
  return parts;
}

bool sounds_like_unlock(std::string_view name) {
  return std::ranges::any_of(parts_of(name), [](const std::string& part) {
    return part.ends_with("unlock") || part == "leave" || part == "exit";
  });
}

bool sounds_like_reset(std::string_view name) {
  const NameParts words = {"all", "cancel", "clear", "drain", "reset"};
  return std::ranges::any_of(parts_of(name),
                             [&](const auto& part) { return words.contains(part); });
}

/// How well the names go together: "unlock_shared" suits "try_lock_shared" better than "unlock"
/// does.
int likeness(std::string_view take, std::string_view give) {
  const NameParts taken = parts_of(take);
  int score = 0;
  for (std::string part : parts_of(give)) {
    if (part.ends_with("unlock")) part.erase(part.rfind("un"), 2);
    score += taken.contains(part == "release" ? "acquire" : part) ? 1 : -1;
  }
  return score;
}

class Matchmaker {
 public:
  Matchmaker(Repertoire& repertoire, std::span<const CallId> calls, std::span<Setup> setups)
      : repertoire_(repertoire), calls_(calls), setups_(setups) {}

  void pair_as_named(const MethodPair& pair) {
    for (const CallId take : calls_) {
      if (name_of(take) != pair.take) continue;
      for (const CallId give : calls_) {
        const bool fits = !repertoire_.calls[take].give || has_same_arguments(take, give);
        if (name_of(give) == pair.give && fits) repertoire_.calls[take].give = give;
      }
    }
    mark_as_give(pair.give);
  }

  void pair_by_behaviour() {
    for (Setup& setup : setups_) {
      for (const CallId take : calls_) observe(*setup.own_code, take);
    }
    std::set<std::string> gives;
    for (const auto& [take, match] : matches_) {
      const CallId give = std::get<CallId>(match);
      // What nothing can hold up, such as closing a gate, is no acquisition.
      if (fails_unowed(give) || (hindered_[take] && needs_owing(give))) gives.insert(name_of(give));
    }
    for (const std::string& name : gives) mark_as_give(name);
    for (const auto& [take, match] : matches_) {
      KnownCall& call = repertoire_.calls[take];
      const CallId give = std::get<CallId>(match);
      if (!call.give && !call.is_give)
        (repertoire_.calls[give].is_give ? call.give : call.usual_give) = give;
    }
  }

  void find_opener(Setup& setup) const {
    const auto any_take_passes = [&](State state) {
      return std::ranges::any_of(calls_, [&](CallId take) {
        return repertoire_.calls[take].give &&
               passing(*setup.own_code, state, kTaker, take) != nullptr;
      });
    };
    if (any_take_passes(State::start)) return;
    for (const CallId give : calls_) {
      if (!repertoire_.calls[give].is_give || setup.opener) continue;
      const SerialModel::Step* step = returning(*setup.own_code, State::start, kStranger, give);
      if (step != nullptr && any_take_passes(step->next)) setup.opener = give;
    }
  }

 private:
  /// Better matches are greater.
  using Match = std::tuple<int, bool, bool, int, CallId>;

  [[nodiscard]] const std::string& name_of(CallId call) const {
    return repertoire_.method_of(call).name;
  }
  [[nodiscard]] bool has_same_arguments(CallId first, CallId second) const {
    return repertoire_.calls[first].arguments == repertoire_.calls[second].arguments;
  }

  void mark_as_give(std::string_view name) {
    for (const CallId call : calls_) repertoire_.calls[call].is_give |= name_of(call) == name;
  }

  static const SerialModel::Step* returning(SerialModel& code, State state, ThreadIndex thread,
                                            CallId call) {
    const SerialModel::Step* step = code.plainly(state, thread, call);
    const CallOutcome* outcome = step != nullptr ? step->outcome_of(thread) : nullptr;
    return outcome != nullptr && outcome->exception == nullptr ? step : nullptr;
  }

  /// A try passes if it says so or changes something.
  const SerialModel::Step* passing(SerialModel& code, State state, ThreadIndex thread,
                                   CallId call) const {
    const SerialModel::Step* step = returning(code, state, thread, call);
    if (step == nullptr) return nullptr;
    const UserMethod& method = repertoire_.method_of(call);
    const bool is_refused =
        is_failure(method.kind, method.returns, step->outcome_of(thread)->value) ||
        (method.returns != Returns::nothing && method.kind != CallKind::timed && !step->changes);
    return is_refused ? nullptr : step;
  }

  [[nodiscard]] CallSet passing_calls(SerialModel& code, State state, ThreadIndex thread) const {
    CallSet passed;
    for (const CallId call : calls_) passed[call] = passing(code, state, thread, call) != nullptr;
    return passed;
  }

  /// Makes `take` until that holds up a rival, and looks for the call that lets it through again.
  void observe(SerialModel& code, CallId take) {
    State before = State::start;
    for (const CallId opener : calls_) {
      if (passing(code, before, kTaker, take) != nullptr) break;
      const SerialModel::Step* step = returning(code, State::start, kStranger, opener);
      if (step != nullptr) before = step->next;
    }
    for (int takes = 0; takes < kMostTakes; ++takes) {
      const SerialModel::Step* taken = passing(code, before, kTaker, take);
      if (taken == nullptr || !taken->changes) return;
      const CallSet held_up =
          passing_calls(code, before, kRival) & ~passing_calls(code, taken->next, kRival);
      hindered_ |= held_up;
      for (const CallId give : calls_) {
        if (held_up.none() || name_of(give) == name_of(take)) continue;
        const SerialModel::Step* given = returning(code, taken->next, kTaker, give);
        if (given == nullptr || (held_up & ~passing_calls(code, given->next, kRival)).any())
          continue;
        const Match match(likeness(name_of(take), name_of(give)), given->next == before,
                          has_same_arguments(take, give), -give, give);
        Match& best = matches_.try_emplace(take, match).first->second;
        best = std::max(best, match);
        owed_outcomes_[give].insert(*given->outcome_of(kTaker));
      }
      if (held_up.any()) return;
      before = taken->next;
    }
  }

  [[nodiscard]] bool fails_unowed(CallId give) const {
    return std::ranges::any_of(setups_, [&](const Setup& setup) {
      return setup.own_code->fails(State::start, kStranger, give);
    });
  }

  /// It need not be owed if it is meant for anybody: it then adds to what can be taken, or waits
  /// for its chance, or answers that it has none.
  bool needs_owing(CallId give) {
    if (sounds_like_unlock(name_of(give))) return true;
    if (sounds_like_reset(name_of(give))) return false;
    return std::ranges::none_of(setups_, [&](const Setup& setup) {
      SerialModel& code = *setup.own_code;
      const SerialModel::Step* step = code.plainly(State::start, kStranger, give);
      const CallOutcome* outcome = step != nullptr ? step->outcome_of(kStranger) : nullptr;
      if (outcome == nullptr) return true;
      if (outcome->exception != nullptr) return false;
      if (!step->changes) return !owed_outcomes_[give].contains(*outcome);
      return std::ranges::any_of(matches_, [&](const auto& entry) {
        return std::get<CallId>(entry.second) == give &&
               capacity(code, step->next, entry.first) > capacity(code, State::start, entry.first);
      });
    });
  }

  /// How many times in a row the take passes.
  int capacity(SerialModel& code, State state, CallId take) const {
    int count = 0;
    for (; count < 2 * kMostTakes; ++count) {
      const SerialModel::Step* step = passing(code, state, count % 2 == 0 ? kTaker : kRival, take);
      if (step == nullptr) break;
      state = step->next;
    }
    return count;
  }

  Repertoire& repertoire_;
  std::span<const CallId> calls_;
  std::span<Setup> setups_;
  std::map<CallId, Match> matches_;  // By take.
  std::map<CallId, std::set<CallOutcome>> owed_outcomes_;
  CallSet hindered_;
};

}  // namespace

void find_pairs(Repertoire& repertoire, std::span<const CallId> calls, std::span<Setup> setups,
                std::span<const MethodPair> named) {
  Matchmaker matchmaker(repertoire, calls, setups);
  for (const MethodPair& pair : named) matchmaker.pair_as_named(pair);
  matchmaker.pair_by_behaviour();
  for (Setup& setup : setups) matchmaker.find_opener(setup);
}

}  // namespace aqs::check
