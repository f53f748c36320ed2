#pragma once

#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <unordered_map>
#include <vector>

#include "checker/engines/states/state.hpp"

namespace aqs::check::states {

/// A Referee's answers so far, which all workers share.
class Rulings {
 public:
  explicit Rulings(Referee& referee) : referee_(referee) {}

  /// The words of all replies so far to a thread that left its call open.
  [[nodiscard]] const std::set<std::uint8_t>& picks() const { return picks_; }

 private:
  friend class RulingCache;

  Referee& referee_;
  std::mutex mutex_;
  std::unordered_map<std::uint64_t, std::uint64_t> answers_;
  std::deque<std::vector<Referee::Ruling>> beginnings_;
  std::set<std::uint8_t> picks_;
};

/// One worker's way to ask the referee. It takes no lock for a question that it has asked lately.
class RulingCache {
 public:
  using State = Referee::State;

  explicit RulingCache(const Automaton& automaton);

  std::span<const Referee::Ruling> begin(State state, Slot slot, CallId asked,
                                         Referee::Scene scene);
  /// `outcome` indexes Automaton::call_outcomes.
  std::optional<Referee::Ruling> end(State state, Slot slot, std::uint32_t outcome);
  bool allows_rest(State state);
  Slots in_calls(State state);
  State renamed(State state, const SlotMap& order);
  std::uint64_t rank(State state, Slot slot);

 private:
  enum class Question : std::uint8_t { none, begin, end, allows_rest, in_calls, renamed, rank };
  struct Entry {
    std::uint64_t key = 0;
    std::uint64_t answer = 0;
  };

  template <class Ask>
  std::uint64_t answer(Question question, State state, std::uint32_t details, Ask ask);

  const Automaton& automaton_;
  std::vector<Entry> recent_;
};

}  // namespace aqs::check::states
