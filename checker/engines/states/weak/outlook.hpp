#pragma once

#include "checker/engines/states/state.hpp"

namespace aqs::check::states {

using AllIntents = std::array<Intents, kMaxThreads>;

/// What the threads of one state may still do to its cells. Without footprints, that is all that
/// any instruction does.
class Outlook {
 public:
  Outlook(const Automaton& automaton, const ValueId* state);

  /// The threads that have started and not ended, but for one that runs last and so sees all.
  [[nodiscard]] Slots live() const { return live_; }
  [[nodiscard]] bool is_flag(CellIndex cell) const { return cell < layout_.statics_at(); }
  [[nodiscard]] bool is_racy(CellIndex cell) const {
    return !is_flag(cell) && automaton_.racy.meets(class_of(cell));
  }
  /// For each slot; none for a thread that is not live.
  [[nodiscard]] AllIntents intents(CellIndex cell) const;
  /// On any cell of the node that `cell` lies in.
  [[nodiscard]] AllIntents intents_on_node(CellIndex cell) const {
    return intents(cell, {.fields = ~std::uint32_t{0}});
  }

 private:
  [[nodiscard]] CellSet class_of(CellIndex cell) const;
  [[nodiscard]] AllIntents intents(CellIndex cell, CellSet among) const;
  [[nodiscard]] bool may_use_flag(Slot slot, CellIndex flag) const;

  const Automaton& automaton_;
  const StateLayout& layout_;
  const ValueId* state_;
  Slots live_ = 0;
};

constexpr CellIndex permit_of(std::size_t slot) { return static_cast<CellIndex>(2 * slot); }
constexpr CellIndex interrupt_flag_of(std::size_t slot) { return permit_of(slot) + 1; }
constexpr Slot owner_of_flag(CellIndex flag) { return static_cast<Slot>(flag / 2); }

/// Calls `visit` with each slot of a set.
template <class Visit>
void for_each_slot(Slots slots, Visit visit) {
  for (; slots != 0; slots &= slots - 1) visit(static_cast<Slot>(std::countr_zero(slots)));
}

}  // namespace aqs::check::states
