#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "checker/engines/common/schedule.hpp"
#include "checker/engines/states/rulings.hpp"
#include "checker/engines/states/search/weak_race.hpp"
#include "checker/engines/states/state.hpp"
#include "checker/engines/states/weak/records.hpp"
#include "checker/engines/states/weak/weak_memory.hpp"

namespace aqs::check::states {

/// A way to leave a state: who runs, and Move::choice for its first op.
struct Choice {
  /// For a thread that sleeps in a call: it fails if the call would end, were the thread to wake.
  static constexpr std::uint8_t kProbe = 3;

  Slot slot = 0;
  std::uint8_t option = 0;
  bool unfair = false;  ///< A spurious wake-up or a missed store, which cannot recur for ever.
};

struct Choices {
  Choices() {}  // NOLINT(modernize-use-equals-default): to fill the list would take too long.

  union {
    std::array<Choice, 1024> list;
  };
  std::size_t count = 0;
  Slots obliged = 0;  ///< The threads that a fair schedule cannot leave waiting for ever.
  bool hung = false;
  std::optional<std::pair<Slot, Slot>> race;

  [[nodiscard]] std::span<const Choice> all() const { return {list.data(), count}; }
  [[nodiscard]] bool violated() const { return hung || race; }
};

struct Transition {
  enum class Fate : std::uint8_t { alive, failed, edge_missing, left_out };

  Fate fate = Fate::alive;
  /// An operation completed, or the choice was unfair: either way it is part of no livelock.
  bool progress = false;
  std::uint8_t laps = 0;  ///< A bit for each Lap that it went.
  Slots moved = 0;
  MissingEdge missing;
};

/// For each of the compiler's sets of blocks, how an edge with that set has been taken.
struct TakenBlocks {
  enum Way : std::uint8_t { never, alone, under_contention };

  std::vector<Way> ways;

  void add(std::size_t set, Way way) {
    if (ways.size() <= set) ways.resize(set + 1);
    ways[set] = std::max(ways[set], way);
  }
};

/// The semantics of an Automaton: sequential consistency, or RC11 if any cell is racy.
///
/// A transition is one op and then every op that commutes with all that other threads may still do.
/// Those are left movers (Lipton, "Reduction", 1975), or persistent sets of one thread (Godefroid,
/// 1996). Every stored state is expanded in full, so no thread is put off for ever, and deadlocks,
/// failures, final states and fair cycles are all kept.
class Stepper {
 public:
  explicit Stepper(const Automaton& automaton);

  // These two leave the state without its history, which is then in `history()`.
  void start(State& state);
  Transition apply(State& state, Choice choice);
  /// Null under sequential consistency.
  [[nodiscard]] History* history() { return memory_ ? &memory_->history : nullptr; }

  [[nodiscard]] Choices choices(StateView state);
  [[nodiscard]] const Doubts& doubts() const { return doubts_; }
  [[nodiscard]] TakenBlocks& taken_blocks() { return taken_blocks_; }
  [[nodiscard]] bool would_sleep(const ValueId* state, Slot slot) const;

  /// The threads that would be at fault if they never moved again.
  [[nodiscard]] Slots restless(const ValueId* state) const;

  /// From now on, adds each move to `moves`, with a slot for its thread.
  void record_moves(std::vector<Move>& moves) { moves_ = &moves; }
  /// From now on, adds each edge that is taken to `path`.
  void record_path(std::vector<MissingEdge>& path) { path_ = &path; }
  /// From now on, marks each edge that is taken, by its index.
  void record_edges(std::vector<bool>& taken) { taken_ = &taken; }

 private:
  [[nodiscard]] const Instruction& next_of(const ValueId* state, Slot slot) const {
    return automaton_.instructions[header_of(state, slot).local_state];
  }
  [[nodiscard]] std::size_t registers_at(Slot slot) const {
    return automaton_.layout.registers_at() + slot * automaton_.layout.registers;
  }
  [[nodiscard]] ValueId value_of(const ValueId* state, Slot slot, ValueId operand) const {
    if (is_register(operand)) return state[registers_at(slot) + operand - 1];
    if (operand == kSelf) return thread_value(slot);
    if (is_thread(operand)) return state[automaton_.layout.statics_at() + operand - kFirstThread];
    return operand;
  }
  [[nodiscard]] CellIndex first_cell_of(ValueId node) const {
    const StateLayout& layout = automaton_.layout;
    return static_cast<CellIndex>(layout.nodes_at() + (node - 1) * layout.fields);
  }
  [[nodiscard]] CellIndex cell_of(const ValueId* state, Slot slot, const Instruction& it) const {
    if (it.base == 0) return static_cast<CellIndex>(automaton_.layout.statics_at() + it.slot);
    return first_cell_of(state[registers_at(slot) + it.base - 1]) + it.slot;
  }
  /// What the thread sees of a value that it reads.
  [[nodiscard]] ValueId label_of(ValueId value, Slot slot) const {
    if (is_node(value)) return kReference;
    if (!is_thread(value) || automaton_.named_threads) return value;
    return value == thread_value(slot) ? kSelf : kReference;
  }
  [[nodiscard]] std::optional<Slot> staged_thread(const ValueId* state) const;
  /// Of a `join`, or of a swap that waits.
  [[nodiscard]] bool must_wait(const ValueId* state, Slot slot, const Instruction& it) const;
  [[nodiscard]] bool has_begun(const ValueId* state, Slot slot) const;

  // In refereed_steps.cpp. With no referee, a choice's option is the reply to `begin_call`.
  [[nodiscard]] Referee::Scene scene_of(const ValueId* state) const;
  void offer_calls(const ValueId* state, Choices& choices);
  bool consult(State& state, Choice choice, Transition& transition);
  Transition probe(State& state, Slot slot);
  void note_blocks(const ValueId* state, Slot slot, const Edge& edge);

  // In races.cpp.
  [[nodiscard]] Slots accessing(const ValueId* state, CellIndex cell) const;
  std::optional<std::pair<Slot, Slot>> find_race(const ValueId* state, Slots below_seq_cst);
  [[nodiscard]] bool would_write(const ValueId* state, Slot slot) const;
  void note_weak_race(const ValueId* state, Slot slot, Slot writer);
  [[nodiscard]] bool may_race_next(const ValueId* state, Slot slot) const;

  [[nodiscard]] bool commutes(StateView state, Slot slot) const;
  [[nodiscard]] bool static_is_quiet(const ValueId* state, Slot slot, const Instruction& it) const;
  [[nodiscard]] bool node_is_quiet(StateView state, Slot slot, ValueId node, std::uint32_t fields,
                                   bool writes) const;
  template <class Predicate>
  [[nodiscard]] bool no_rival(const ValueId* state, Slot slot, Predicate conflicts) const;

  void run_on(State& state, Slot slot, Transition& transition);
  bool runs_into_call(State& state, Slot slot, Transition& transition);
  void end_stages(State& state);
  bool execute(State& state, Choice choice, Transition& transition);
  bool end_wait(State& state, Choice choice, Transition& transition);
  bool follow(State& state, Slot slot, ValueId label, ValueId result, Transition& transition);

  // In weak_steps.cpp. An op is `merged` if it runs at once, since it commutes.
  [[nodiscard]] std::size_t missable(const ValueId* state, Slot slot);
  [[nodiscard]] bool commutes_weakly(const ValueId* state, Slot slot);
  [[nodiscard]] Slots waiters(const ValueId* state, Slot slot) const;
  bool execute_weakly(State& state, Choice choice, bool merged, Transition& transition);
  bool access_weakly(State& state, Choice choice, bool merged, Transition& transition);
  void update_flag(const ValueId* state, Slot slot, CellIndex flag, bool merged);
  bool is_ordered(LocalStateId local_state, const Use& use, Transition& transition);
  bool leave_record(Slot slot, const Record& record, Transition& transition);
  bool cap(Transition& transition);

  const Automaton& automaton_;
  std::optional<WeakMemory> memory_;
  bool keeps_records_;
  RulingCache rulings_;
  Doubts doubts_;
  TakenBlocks taken_blocks_;
  bool is_probing_ = false;
  std::optional<Slot> staged_;  // During apply().
  std::vector<Move>* moves_ = nullptr;
  std::vector<MissingEdge>* path_ = nullptr;
  std::vector<bool>* taken_ = nullptr;
};

/// A `refuse` instruction was reached. Its text is the compiler's remark `detail`.
struct ReachedRefusal {
  std::uint32_t detail = 0;
};

}  // namespace aqs::check::states
