#pragma once

#include <vector>

#include "checker/engines/states/rulings.hpp"
#include "checker/engines/states/state.hpp"
#include "checker/engines/states/weak/history.hpp"

namespace aqs::check::states {

/// Rewrites a state so that states with the same future become equal. Nodes and threads are
/// numbered in the order in which a walk from the static cells meets them, and unreachable nodes
/// vanish. With footprints, so does every value that no thread can read again.
///
/// The result is always the same state renamed. Ties among threads can leave two names for one
/// state, which costs time only.
class Canonicalizer {
 public:
  explicit Canonicalizer(const Automaton& automaton);

  /// Writes at most `state.size()` values to `out`, and returns their number. The state's
  /// `history`, if it has one, is renamed in place.
  std::size_t rewrite(StateView state, History* history, ValueId* out);
  /// For each slot of the latest result, the slot that its thread had before.
  [[nodiscard]] const SlotMap& order() const { return order_; }

 private:
  void visit(ValueId id, std::uint32_t fields);
  void visit_registers(Slot slot);
  [[nodiscard]] Slot least_unplaced();
  [[nodiscard]] CellIndex renamed(CellIndex cell) const;
  [[nodiscard]] bool is_live(CellIndex cell) const;
  void visit_older_values(History& history);
  void rename(History& history) const;

  const Automaton& automaton_;
  RulingCache rulings_;
  SlotMap order_ = identity_map();

  // The walk in progress.
  const ValueId* state_ = nullptr;
  const ValueId* nodes_ = nullptr;
  std::uint64_t live_statics_ = 0;
  std::uint32_t linked_fields_ = 0;
  std::size_t node_count_ = 0;
  std::size_t thread_count_ = 0;
  std::array<Header, kMaxThreads> headers_{};
  std::vector<ValueId> names_;  // For every value, so that renaming needs no branch. 0 is unnamed.
  std::array<ValueId, kMaxNodes> node_order_{};
  std::array<std::uint32_t, kMaxNodes + 1> live_fields_{};
};

}  // namespace aqs::check::states
