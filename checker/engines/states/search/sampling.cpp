#include "checker/engines/states/search/sampling.hpp"

#include <memory>
#include <random>

namespace aqs::check::states {
namespace {

constexpr std::size_t kSampledSteps = 1'000'000;
constexpr std::size_t kLongestSample = 20'000;
constexpr std::size_t kMostPreemptions = 4;

}  // namespace

std::optional<Path> sample_schedules(const Automaton& automaton,
                                     const std::function<void(MissingEdge)>& add_edge,
                                     const std::function<void()>& poll) {
  const auto walker = std::make_unique<Walker>(automaton);
  const auto state = std::make_unique<State>();
  std::minstd_rand random;
  std::size_t usual_length = 1;
  for (std::size_t steps = 0, sample = 0; steps < kSampledSteps; ++sample) {
    poll();
    const std::size_t preemptions = 1 + sample / 2 % kMostPreemptions;
    state->assign(walker->start());
    Path path;
    for (Slot running = 0; path.choices.size() < kLongestSample;) {
      const Choices choices = walker->stepper.choices(state->view());
      if (choices.violated()) return path;
      if (choices.count == 0) break;
      const auto same = std::ranges::find(choices.all(), running, &Choice::slot);
      // A plain access of the user's is where a race is likeliest.
      const bool is_tempting =
          sample % 2 == 1 &&
          automaton.instructions[header_of(state->values.data(), running).local_state]
              .is_below_seq_cst();
      const bool goes_on =
          same != choices.all().end() && same->option == 0 &&
          (is_tempting ? random() % 3 != 0 : random() % usual_length >= preemptions);
      const Choice choice = goes_on ? *same : choices.list[random() % choices.count];
      Transition step = walker->step(state->view(), choice);
      for (; step.fate == Transition::Fate::edge_missing;
           step = walker->step(state->view(), choice)) {
        add_edge(step.missing);
      }
      path.choices.push_back(choice);
      if (step.fate == Transition::Fate::failed) return path;
      state->assign(walker->reached());
      running = walker->new_slot_of(choice.slot);
    }
    usual_length = path.choices.size() + 1;
    steps += usual_length;
  }
  return std::nullopt;
}

}  // namespace aqs::check::states
