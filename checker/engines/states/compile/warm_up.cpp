#include "checker/engines/states/compile/warm_up.hpp"

#include <memory>
#include <random>

#include "checker/engines/states/search/walk.hpp"

namespace aqs::check::states {
namespace {

constexpr std::size_t kLongestWalk = 2000;
/// Walks that never end teach little after the first few.
constexpr std::size_t kStepsPerWalk = 300;

}  // namespace

void warm_up(Compiler& compiler, std::size_t walks, const std::function<void()>& poll) {
  const Automaton& automaton = compiler.automaton();
  const auto walker = std::make_unique<Walker>(automaton);
  const auto state = std::make_unique<State>();
  std::minstd_rand random;
  std::size_t steps = 0;
  for (std::size_t walk = 0; walk < walks && steps < walks * kStepsPerWalk;) {
    poll();
    const StateLayout layout = automaton.layout;
    // Some values need threads in lockstep, and others need long runs of one thread.
    const unsigned steps_per_switch = 1U << (walk % 5);
    state->assign(walker->start());
    Slot running = 0;
    for (std::size_t length = 0; length < kLongestWalk; ++length) {
      const Choices choices = walker->stepper.choices(state->view());
      if (choices.count == 0 || choices.violated()) break;
      Choice choice = choices.list[random() % choices.count];
      const auto same = std::ranges::find(choices.all(), running, &Choice::slot);
      if (same != choices.all().end() && random() % steps_per_switch != 0) choice = *same;

      Transition step = walker->step(state->view(), choice);
      while (step.fate == Transition::Fate::edge_missing) {
        compiler.add(step.missing);
        if (automaton.layout != layout) break;
        step = walker->step(state->view(), choice);
      }
      if (choice.option == Choice::kProbe && step.fate == Transition::Fate::left_out) continue;
      if (step.fate != Transition::Fate::alive) break;
      state->assign(walker->reached());
      running = walker->new_slot_of(choice.slot);
      ++steps;
    }
    if (automaton.layout == layout) ++walk;
  }
}

}  // namespace aqs::check::states
