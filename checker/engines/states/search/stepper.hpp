#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "checker/engines/common/schedule.hpp"
#include "checker/engines/states/state.hpp"

namespace aqs::check::states {

/// A way to leave a state: who runs, and Move::choice for its first op.
struct Choice {
  Slot slot = 0;
  std::uint8_t option = 0;
};

struct Choices {
  std::array<Choice, std::size_t{3} * kMaxThreads> list;
  std::size_t count = 0;
  Slots obliged = 0;  ///< The threads that a fair schedule cannot leave waiting for ever.
  bool hung = false;
  std::optional<std::pair<Slot, Slot>> race;

  [[nodiscard]] std::span<const Choice> all() const { return {list.data(), count}; }
  [[nodiscard]] bool violated() const { return hung || race; }
};

struct Transition {
  enum class Fate : std::uint8_t { alive, failed, edge_missing };

  Fate fate = Fate::alive;
  /// An operation completed, or a park returned spuriously: either way it is part of no livelock.
  bool progress = false;
  Slots moved = 0;
  MissingEdge missing;
};

/// The semantics of an Automaton, under sequential consistency.
///
/// A transition is one op and then every op that commutes with all that other threads may still do.
/// Those are left movers (Lipton, "Reduction", 1975), or persistent sets of one thread (Godefroid,
/// 1996). Every stored state is expanded in full, so no thread is put off for ever, and deadlocks,
/// failures, final states and fair cycles are all kept.
class Stepper {
 public:
  explicit Stepper(const Automaton& automaton) : automaton_(automaton) {}

  void start(State& state);
  [[nodiscard]] Choices choices(StateView state) const;
  Transition apply(State& state, Choice choice);

  /// From now on, adds each move to `moves`, with a slot for its thread.
  void record_moves(std::vector<Move>& moves) { moves_ = &moves; }
  /// From now on, marks each edge that is taken, by its index.
  void record_edges(std::vector<bool>& taken) { taken_ = &taken; }

 private:
  [[nodiscard]] const Instruction& next_of(const ValueId* state, Slot slot) const {
    return automaton_.instructions[header_of(state, slot).local_state];
  }
  [[nodiscard]] std::size_t registers_at(Slot slot) const {
    return automaton_.layout.registers_at() + slot * automaton_.layout.registers;
  }
  [[nodiscard]] ValueId value_of(const ValueId* state, Slot slot, ValueId operand) const;
  [[nodiscard]] std::size_t cell_of(const ValueId* state, Slot slot, const Instruction& it) const;
  [[nodiscard]] std::optional<Slot> staged_thread(const ValueId* state) const;
  [[nodiscard]] bool has_begun(const ValueId* state, Slot slot) const;
  [[nodiscard]] bool would_sleep(const ValueId* state, Slot slot) const;
  [[nodiscard]] std::optional<std::pair<Slot, Slot>> find_race(const ValueId* state,
                                                               Slots plain) const;

  [[nodiscard]] bool commutes(StateView state, Slot slot) const;
  [[nodiscard]] bool static_is_quiet(const ValueId* state, Slot slot, const Instruction& it) const;
  [[nodiscard]] bool node_is_quiet(StateView state, Slot slot, ValueId node, std::uint32_t fields,
                                   bool writes) const;
  template <class Predicate>
  [[nodiscard]] bool no_rival(const ValueId* state, Slot slot, Predicate conflicts) const;

  void run_on(State& state, Slot slot, Transition& transition);
  void end_stages(State& state);
  bool execute(State& state, Choice choice, Transition& transition);
  bool follow(State& state, Slot slot, ValueId label, ValueId result, Transition& transition);

  const Automaton& automaton_;
  std::optional<Slot> staged_;  // During apply().
  std::vector<Move>* moves_ = nullptr;
  std::vector<bool>* taken_ = nullptr;
};

/// A `refuse` instruction was reached. Its text is the compiler's remark `detail`.
struct ReachedRefusal {
  std::uint32_t detail = 0;
};

}  // namespace aqs::check::states
