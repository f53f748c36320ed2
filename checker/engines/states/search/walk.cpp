#include "checker/engines/states/search/walk.hpp"

namespace aqs::check::states {

Schedule schedule_of(const Automaton& automaton, const Path& path) {
  Schedule schedule;
  std::vector<Move> moves;
  Walker walker(automaton);
  walker.stepper.record_moves(moves);
  walker.start();
  SlotMap thread_in = walker.order();
  const auto take = [&](Choice choice) {
    const Transition transition = walker.step(walker.reached(), choice);
    for (const Move move : moves) schedule.moves.push_back({thread_in[move.thread], move.choice});
    moves.clear();
    thread_in = reordered(thread_in, walker.order());
    return transition.fate == Transition::Fate::alive;
  };

  for (const Choice choice : path.choices) {
    if (!take(choice)) return schedule;
  }
  if (!path.cycle.empty()) {
    schedule.cycle_start = schedule.moves.size();
    for (const Choice choice : path.cycle) take(choice);
  } else if (const auto race = walker.stepper.choices(walker.reached()).race) {
    schedule.moves.push_back({thread_in[race->first], 0});
    schedule.moves.push_back({thread_in[race->second], 0});
  }
  return schedule;
}

Fingerprint destination_of(const Automaton& automaton, std::span<const Choice> choices) {
  Walker walker(automaton);
  walker.start();
  for (const Choice choice : choices) walker.step(walker.reached(), choice);
  return fingerprint_of(walker.reached());
}

}  // namespace aqs::check::states
