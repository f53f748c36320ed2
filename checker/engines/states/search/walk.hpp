#pragma once

#include <optional>
#include <span>
#include <vector>

#include "checker/engines/common/schedule.hpp"
#include "checker/engines/states/reduce/canonicalizer.hpp"
#include "checker/engines/states/search/stepper.hpp"
#include "checker/engines/states/weak/forget.hpp"

namespace aqs::check::states {

/// A way to a violation. Each choice is made in the canonical state that the one before led to.
struct Path {
  std::vector<Choice> choices;
  std::vector<Choice> cycle;  ///< For a livelock: from the last state back to it.
};

/// Goes from one canonical state to the next.
class Walker {
 public:
  explicit Walker(const Automaton& automaton)
      : stepper(automaton), automaton_(automaton), canonicalizer_(automaton) {}

  /// The results below stay valid until the next call.
  StateView start() {
    stepper.start(work_);
    return settle();
  }
  /// Unless the transition is alive, `reached` and `order` mean nothing.
  Transition step(StateView from, Choice choice) {
    work_.assign(from);
    const Transition transition = stepper.apply(work_, choice);
    if (transition.fate == Transition::Fate::alive) settle();
    return transition;
  }
  /// The canonical form of a state that has no history.
  StateView settled(StateView state) {
    work_.assign(state);
    return settle();
  }
  [[nodiscard]] const Automaton& automaton() const { return automaton_; }
  [[nodiscard]] StateView reached() const { return reached_.view(); }
  /// For each slot of the state reached, the slot that its thread came from.
  [[nodiscard]] const SlotMap& order() const { return canonicalizer_.order(); }
  [[nodiscard]] Slot new_slot_of(Slot old) const {
    return static_cast<Slot>(std::ranges::find(order(), old) - order().begin());
  }

  Stepper stepper;

 private:
  StateView settle() {
    History* history = stepper.history();
    if (history != nullptr) forget(*history, automaton_, work_.values.data());
    reached_.size = canonicalizer_.rewrite(work_.view(), history, reached_.values.data());
    if (history != nullptr) history->append_to(reached_);
    return reached_.view();
  }

  const Automaton& automaton_;
  Canonicalizer canonicalizer_;
  State work_;
  State reached_;
};

/// Spells a path out op by op, in terms of the program's own threads.
Schedule schedule_of(const Automaton& automaton, const Path& path);

/// The fingerprint of the state that `choices` lead to.
Fingerprint destination_of(const Automaton& automaton, std::span<const Choice> choices);

}  // namespace aqs::check::states
