// The part of the Stepper that deals with a program's Referee.

#include <utility>

#include "checker/engines/states/search/stepper.hpp"
#include "checker/engines/states/weak/outlook.hpp"

namespace aqs::check::states {
namespace {

/// Far more than a woken thread needs to pass any cancelled nodes and return.
constexpr std::size_t kLongestProbe = 2'000;

}  // namespace

Referee::Scene Stepper::scene_of(const ValueId* state) const {
  Referee::Scene scene{.is_weak = memory_.has_value() && !staged_thread(state)};
  for (Slot slot = 0; slot < automaton_.layout.threads; ++slot) {
    if (would_sleep(state, slot)) scene.asleep |= set_of(slot);
  }
  return scene;
}

/// Adds the calls that may begin, and has the last word on whether the state is a hang.
void Stepper::offer_calls(const ValueId* state, Choices& choices) {
  const Referee::State judged = referee_state_of(state, automaton_.layout);
  const Referee::Scene scene = scene_of(state);
  const Slots in_calls = rulings_.in_calls(judged);
  const auto offer = [&](Slot slot, std::uint8_t option) {
    choices.list.at(choices.count++) = {slot, option};
  };
  bool is_stuck_outside = false;
  for (Slot slot = 0; slot < automaton_.layout.threads; ++slot) {
    if ((in_calls & bit(slot)) != 0 || !has_begun(state, slot)) continue;
    const Instruction& it = next_of(state, slot);
    is_stuck_outside |= it.opcode != Opcode::begin_call;
    if (it.opcode != Opcode::begin_call) continue;
    const auto asked = static_cast<CallId>(it.detail);
    if (asked != kAnyCall) choices.obliged |= bit(slot);
    for (const Referee::Ruling& ruling : rulings_.begin(judged, slot, asked, scene)) {
      offer(slot, ruling.reply.word());
    }
  }
  choices.hung = is_stuck_outside && choices.obliged == 0;
  if (in_calls == 0 || (in_calls & ~Slots{scene.asleep}) != 0) return;
  choices.hung |= !rulings_.allows_rest(judged);
  for_each_slot(in_calls, [&](Slot slot) {
    if (next_of(state, slot).may_wake()) offer(slot, Choice::kProbe);
  });
}

bool Stepper::consult(State& state, Choice choice, Transition& transition) {
  ValueId* values = state.values.data();
  const StateLayout& layout = automaton_.layout;
  const Instruction& it = next_of(values, choice.slot);
  if (!layout.refereed) {
    return follow(state, choice.slot, label_of_reply(choice.option), 0, transition);
  }
  const Referee::State judged = referee_state_of(values, layout);
  std::optional<Referee::Ruling> ruling;
  if (it.opcode == Opcode::end_call) {
    ruling = rulings_.end(judged, choice.slot, it.detail);
  } else {
    const std::span<const Referee::Ruling> all =
        rulings_.begin(judged, choice.slot, static_cast<CallId>(it.detail), scene_of(values));
    ruling = *std::ranges::find(all, choice.option, [](auto each) { return each.reply.word(); });
  }
  if (!ruling) {
    transition.fate = Transition::Fate::failed;
    return false;
  }
  set_referee_state(values, layout, ruling->next);
  return follow(state, choice.slot, label_of_reply(ruling->reply.word()), 0, transition);
}

/// It makes no move, so its schedule ends with the thread still asleep.
Transition Stepper::probe(State& state, Slot slot) {
  const ValueId* values = state.values.data();
  std::vector<Move>* const moves = std::exchange(moves_, nullptr);
  is_probing_ = true;
  Transition transition;
  bool returns = false;
  for (std::size_t count = 0; count < kLongestProbe && execute(state, {slot, 0}, transition);
       ++count) {
    returns = next_of(values, slot).opcode == Opcode::end_call;
    if (returns || would_sleep(values, slot)) break;
  }
  moves_ = moves;
  is_probing_ = false;
  if (transition.fate != Transition::Fate::edge_missing) {
    transition.fate = returns ? Transition::Fate::failed : Transition::Fate::left_out;
  }
  return transition;
}

void Stepper::note_blocks(const ValueId* state, Slot slot, const Edge& edge) {
  const std::vector<TakenBlocks::Way>& ways = taken_blocks_.ways;
  if (is_probing_ ||
      (edge.blocks < ways.size() && ways[edge.blocks] == TakenBlocks::under_contention)) {
    return;
  }
  bool is_contended = false;
  for (Slot other = 0; other < automaton_.layout.threads; ++other) {
    is_contended |= other != slot && next_of(state, other).opcode != Opcode::begin_call &&
                    !would_sleep(state, other);
  }
  taken_blocks_.add(edge.blocks, is_contended ? TakenBlocks::under_contention : TakenBlocks::alone);
}

}  // namespace aqs::check::states
