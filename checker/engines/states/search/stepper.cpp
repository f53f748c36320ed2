#include "checker/engines/states/search/stepper.hpp"

#include <fmt/format.h>

namespace aqs::check::states {
namespace {

/// Ends a run of commuting ops that neither stops nor repeats a local state.
constexpr std::size_t kLongestRun = 256;

template <class Change>
void change_header(ValueId* state, std::size_t slot, Change change) {
  Header header = header_of(state, slot);
  change(header);
  set_header(state, slot, header);
}

}  // namespace

Stepper::Stepper(const Automaton& automaton)
    : automaton_(automaton),
      keeps_records_(automaton.usage.unsynchronised.meets(automaton.racy)),
      rulings_(automaton) {
  if (!automaton.racy.empty()) memory_.emplace(automaton);
}

std::optional<Slot> Stepper::staged_thread(const ValueId* state) const {
  std::optional<Slot> first;
  for (Slot slot = 0; slot < automaton_.layout.threads; ++slot) {
    const std::uint32_t stage = header_of(state, slot).stage;
    if (stage != 0 && (!first || stage < header_of(state, *first).stage)) first = slot;
  }
  return first;
}

bool Stepper::has_begun(const ValueId* state, Slot slot) const {
  const Header header = header_of(state, slot);
  if (header.local_state <= kDormant) return false;
  if (header.last == 0) return true;
  for (Slot other = 0; other < automaton_.layout.threads; ++other) {
    if (other != slot && header_of(state, other).local_state > kDormant) return false;
  }
  return true;
}

bool Stepper::would_sleep(const ValueId* state, Slot slot) const {
  const Header header = header_of(state, slot);
  const Instruction& it = automaton_.instructions[header.local_state];
  if (it.opcode == Opcode::park || it.opcode == Opcode::timed_park) {
    return header.permit == 0 && header.interrupted == 0;
  }
  if (it.opcode != Opcode::join && it.wait == Wait::usual) return false;
  return must_wait(state, slot, it) && (it.wait < Wait::interruptibly || header.interrupted == 0);
}

bool Stepper::must_wait(const ValueId* state, Slot slot, const Instruction& it) const {
  if (uses_cell(it.opcode))
    return state[cell_of(state, slot, it)] != value_of(state, slot, it.expected);
  return header_of(state, value_of(state, slot, it.operand) - kFirstThread).local_state !=
         kFinished;
}

Slots Stepper::restless(const ValueId* state) const {
  Slots slots = 0;
  for (Slot slot = 0; slot < automaton_.layout.threads; ++slot) {
    if (has_begun(state, slot) && !next_of(state, slot).may_rest) slots |= bit(slot);
  }
  return slots;
}

void Stepper::start(State& state) {
  const StateLayout& layout = automaton_.layout;
  state.size = layout.nodes_at();
  std::fill_n(state.values.begin(), state.size, 0);
  for (std::size_t slot = 0; slot < layout.threads; ++slot) {
    set_header(state.values.data(), slot, automaton_.first_headers[slot]);
  }
  if (memory_) memory_.emplace(automaton_).history.counts_merged_stores = moves_ != nullptr;
  std::ranges::copy(automaton_.first_statics, state.values.data() + layout.statics_at());
  end_stages(state);
}

Choices Stepper::choices(StateView view) {
  const ValueId* state = view.data();
  Choices choices;
  const auto offer = [&](Slot slot, std::size_t option, bool unfair = false) {
    if (choices.count == choices.list.size()) throw HistoryTooLong();
    choices.list[choices.count++] = {slot, static_cast<std::uint8_t>(option), unfair};
  };
  if (const std::optional<Slot> staged = staged_thread(state)) {
    offer(*staged, 0);
    choices.obliged = bit(*staged);
    return choices;
  }
  if (memory_) memory_->history.read(view);
  Slots below_seq_cst = 0;
  bool unfinished = false;
  for (Slot slot = 0; slot < automaton_.layout.threads; ++slot) {
    if (!has_begun(state, slot)) continue;
    unfinished = true;
    const Instruction& it = next_of(state, slot);
    if (it.opcode == Opcode::begin_call) continue;
    const bool sleeps = would_sleep(state, slot);
    const bool timed = it.opcode == Opcode::timed_park || (sleeps && it.wait == Wait::timed);
    if (!sleeps) offer(slot, 0);
    if (timed || it.opcode == Opcode::choose) offer(slot, 1);
    if (sleeps && automaton_.spurious && it.may_wake()) offer(slot, Move::kSpuriousWake, true);
    for (std::size_t missed = 1, most = memory_ ? missable(state, slot) : 0; missed <= most;) {
      offer(slot, missed++, true);
    }
    if (!sleeps || timed) choices.obliged |= bit(slot);
    if (it.is_below_seq_cst()) below_seq_cst |= bit(slot);
  }
  choices.hung = unfinished && choices.obliged == 0;
  if (automaton_.layout.refereed) offer_calls(state, choices);
  if (below_seq_cst != 0) choices.race = find_race(state, below_seq_cst);
  return choices;
}

/// Whether `conflicts` is false of each thread that could run before `slot` does.
template <class Predicate>
bool Stepper::no_rival(const ValueId* state, Slot slot, Predicate conflicts) const {
  for (Slot other = 0; other < automaton_.layout.threads; ++other) {
    const Header header = header_of(state, other);
    if (other != slot && header.last == 0 &&
        conflicts(automaton_.footprints[header.local_state], other)) {
      return false;
    }
  }
  return true;
}

inline bool Stepper::static_is_quiet(const ValueId* state, Slot slot, const Instruction& it) const {
  if (automaton_.footprints[header_of(state, slot).local_state].only_tests_for_self &&
      state[cell_of(state, slot, it)] != thread_value(slot)) {
    return true;
  }
  const std::uint64_t cell = static_bit(it.slot);
  const std::uint64_t written = writes_cell(it.opcode) ? cell : 0;
  return no_rival(state, slot, [&](const Footprint& future, Slot /*other*/) {
    return ((future.static_writes & cell) | (future.static_reads & written)) != 0;
  });
}

inline bool Stepper::node_is_quiet(StateView view, Slot slot, ValueId node, std::uint32_t fields,
                                   bool writes) const {
  const StateLayout& layout = automaton_.layout;
  const ValueId* state = view.data();
  const std::uint32_t written = writes ? fields : 0;
  bool wanted_if_linked = false;
  bool may_be_linked = false;
  const bool unheld = no_rival(state, slot, [&](const Footprint& future, Slot other) {
    wanted_if_linked |= ((future.field_writes & fields) | (future.field_reads & written)) != 0;
    const RegisterUse* uses = automaton_.uses_of(header_of(state, other).local_state);
    const ValueId* registers = state + registers_at(other);
    for (std::size_t i = 0; i < layout.registers; ++i) {
      if (registers[i] != node) continue;
      may_be_linked |= uses[i].escapes;
      if (((uses[i].writes & fields) | (uses[i].reads & written)) != 0) return true;
    }
    return false;
  });
  if (!unheld || !wanted_if_linked) return unheld;
  const auto holds_node = [&](StateView cells) {
    return std::ranges::find(cells, node) != cells.end();
  };
  return !may_be_linked && !holds_node(view.subspan(layout.statics_at(), layout.statics)) &&
         !holds_node(view.subspan(layout.nodes_at())) && !(memory_ && memory_->remembers(node));
}

/// Whether the thread's next op can be done now, in one way, and might as well be done first.
inline bool Stepper::commutes(StateView view, Slot slot) const {
  const ValueId* state = view.data();
  const Instruction& it = next_of(state, slot);
  if (it.opcode == Opcode::end_call) return automaton_.layout.refereed && !memory_;
  if (it.opcode >= Opcode::compare) return it.opcode != Opcode::none;
  if (it.opcode == Opcode::allocate) return true;
  if (automaton_.footprints.empty()) return false;
  if (it.wait != Wait::usual && must_wait(state, slot, it)) return false;
  if (uses_cell(it.opcode)) {
    return it.base == 0 ? static_is_quiet(state, slot, it)
                        : node_is_quiet(view, slot, value_of(state, slot, it.base),
                                        field_bit(it.slot), writes_cell(it.opcode));
  }
  switch (it.opcode) {
    case Opcode::deallocate:
      return node_is_quiet(view, slot, value_of(state, slot, it.operand), ~std::uint32_t{0}, true);
    case Opcode::park:
      return !would_sleep(state, slot) && no_rival(state, slot, [](const Footprint& future, Slot) {
        return future.unparks || future.interrupts;
      });
    case Opcode::take_interrupt:
      return !automaton_.usage.tests_interrupts &&
             no_rival(state, slot, [](const Footprint& future, Slot) { return future.interrupts; });
    case Opcode::unpark:
    case Opcode::interrupt: {
      const ValueId target = value_of(state, slot, it.operand);
      const LocalStateId local_state = header_of(state, target - kFirstThread).local_state;
      const Footprint& future = automaton_.footprints[local_state];
      return local_state != kDormant && !future.parks &&
             (it.opcode == Opcode::unpark ||
              (!future.takes_interrupt && !automaton_.usage.tests_interrupts));
    }
    case Opcode::spawn: return true;
    case Opcode::join: return !would_sleep(state, slot);
    default: return false;
  }
}

Transition Stepper::apply(State& state, Choice choice) {
  const ValueId* values = state.values.data();
  Transition transition{.progress = choice.unfair};
  staged_ = staged_thread(values);
  const Opcode opcode = next_of(values, choice.slot).opcode;
  if (memory_) state.size = memory_->history.read(state.view());
  if (choice.option == Choice::kProbe && would_sleep(values, choice.slot)) {
    return probe(state, choice.slot);
  }
  if (memory_) {
    if (!execute_weakly(state, choice, false, transition)) return transition;
  } else {
    if (!execute(state, choice, transition)) return transition;
    // Nobody can tell when a choice was made, so it is made only just before the next op. A call
    // begins only then too, since a later beginning leaves fewer serial orders to explain it.
    const bool waits_for_op =
        opcode == Opcode::choose ||
        (opcode == Opcode::begin_call && runs_into_call(state, choice.slot, transition));
    if (waits_for_op && !staged_ && uses_cell(next_of(values, choice.slot).opcode) &&
        !would_sleep(values, choice.slot) && !may_race_next(values, choice.slot)) {
      execute(state, {choice.slot, 0}, transition);
    }
    if (transition.fate != Transition::Fate::alive) return transition;
  }
  run_on(state, choice.slot, transition);
  if (staged_) end_stages(state);
  if (automaton_.footprints.empty() || staged_) return transition;

  // The step may have been the last that another thread's next op had to fear.
  for (Slot other = 0; other < automaton_.layout.threads; ++other) {
    if (transition.fate != Transition::Fate::alive) break;
    if (other != choice.slot && has_begun(values, other)) run_on(state, other, transition);
  }
  return transition;
}

inline void Stepper::run_on(State& state, Slot slot, Transition& transition) {
  const ValueId* values = state.values.data();
  // Stopping early is always sound. Brent's method finds a spin, which would never stop.
  LocalStateId landmark = kFinished;
  for (std::size_t count = 1; count <= kLongestRun; ++count) {
    const Header header = header_of(values, slot);
    if (header.local_state == kFinished || header.local_state == landmark) return;
    if ((count & (count - 1)) == 0) landmark = header.local_state;
    const Instruction& it = automaton_.instructions[header.local_state];
    const bool goes_on = staged_
                             ? header.stage != 0 && !would_sleep(values, slot)
                             : (it.glued && uses_cell(it.opcode)) || commutes(state.view(), slot);
    if (!goes_on) return;
    const bool alive = memory_ ? commutes_weakly(values, slot) &&
                                     execute_weakly(state, {slot, 0}, true, transition)
                               : execute(state, {slot, 0}, transition);
    if (!alive) return;
  }
}

/// Runs the first ops of a call that commute. False if the call is then over.
bool Stepper::runs_into_call(State& state, Slot slot, Transition& transition) {
  if (!automaton_.layout.refereed) return false;
  run_on(state, slot, transition);
  return transition.fate == Transition::Fate::alive &&
         (rulings_.in_calls(referee_state_of(state.values.data(), automaton_.layout)) &
          bit(slot)) != 0;
}

void Stepper::end_stages(State& state) {
  ValueId* values = state.values.data();
  while ((staged_ = staged_thread(values)) &&
         (!has_begun(values, *staged_) || would_sleep(values, *staged_))) {
    change_header(values, *staged_, [](Header& header) { header.stage = 0; });
  }
}

bool Stepper::execute(State& state, Choice choice, Transition& transition) {
  const StateLayout& layout = automaton_.layout;
  ValueId* values = state.values.data();
  const Slot slot = choice.slot;
  const Instruction& it = next_of(values, slot);
  const ValueId operand = value_of(values, slot, it.operand);
  transition.moved |= bit(slot);
  if (moves_ != nullptr && it.opcode != Opcode::compare) moves_->push_back({slot, choice.option});
  const auto fail = [&] {
    transition.fate = Transition::Fate::failed;
    return false;
  };

  if (it.wait != Wait::usual) return end_wait(state, choice, transition);
  if (uses_cell(it.opcode)) {
    ValueId& cell = values[cell_of(values, slot, it)];
    const ValueId found = cell;
    if (found == kDead && it.opcode != Opcode::construct) return fail();
    ValueId label = reads_cell(it.opcode) ? label_of(found, slot) : 0;
    if (it.opcode == Opcode::compare_exchange) {
      if (found == value_of(values, slot, it.expected)) {
        cell = operand;
        label = kSwapped;
      }
    } else if (it.opcode != Opcode::load) {
      cell = it.opcode == Opcode::destruct ? kDead : operand;
    }
    return follow(state, slot, label, found, transition);
  }

  ValueId label = 0;
  const auto change_target = [&](auto change) {
    const std::size_t target = operand - kFirstThread;
    if (header_of(values, target).local_state != kFinished) change_header(values, target, change);
  };
  switch (it.opcode) {
    case Opcode::allocate: {
      const std::size_t nodes = (state.size - layout.nodes_at()) / layout.fields;
      if (nodes == kMaxNodes || (nodes + 1) * layout.fields > kMaxNodeCells) {
        throw CutShort(
            fmt::format("more than {} nodes of {} variables are in use", nodes, layout.fields));
      }
      std::fill_n(values + state.size, layout.fields, 0);
      state.size += layout.fields;
      return follow(state, slot, kReference, static_cast<ValueId>(nodes + 1), transition);
    }
    case Opcode::deallocate: {
      if (!is_node(operand)) return fail();
      ValueId* node = values + first_cell_of(operand);
      if (*node == kDead) return fail();
      std::fill_n(node, layout.fields, kDead);
      break;
    }
    case Opcode::park:
    case Opcode::timed_park:
      if (choice.option == Move::kTimeout) {
        label = kOne;
      } else {
        change_header(values, slot, [](Header& header) { header.permit = 0; });
      }
      break;
    case Opcode::unpark: change_target([](Header& header) { header.permit = 1; }); break;
    case Opcode::interrupt: change_target([](Header& header) { header.interrupted = 1; }); break;
    case Opcode::take_interrupt:
      label = header_of(values, slot).interrupted != 0 ? kOne : 0;
      change_header(values, slot, [](Header& header) { header.interrupted = 0; });
      break;
    case Opcode::test_interrupt:
      label = header_of(values, operand - kFirstThread).interrupted != 0 ? kOne : 0;
      break;
    case Opcode::test_ended: label = must_wait(values, slot, it) ? 0 : kOne; break;
    case Opcode::spawn:
      change_target([&](Header& header) { header.local_state = it.detail; });
      break;
    case Opcode::begin_call:
    case Opcode::end_call: return consult(state, choice, transition);
    case Opcode::choose: label = choice.option != 0 ? kOne : 0; break;
    case Opcode::compare: {
      const bool is_so = it.expected == kAnyThread ? is_thread(operand)
                                                   : operand == value_of(values, slot, it.expected);
      label = is_so ? kOne : 0;
      break;
    }
    case Opcode::end_staging:
      change_header(values, slot, [](Header& header) { header.stage = 0; });
      break;
    case Opcode::progress:
      transition.progress = true;
      transition.laps |= 1U << it.detail;
      break;
    case Opcode::fail: return fail();
    case Opcode::refuse: throw ReachedRefusal{it.detail};
    default: break;
  }
  return follow(state, slot, label, 0, transition);
}

bool Stepper::end_wait(State& state, Choice choice, Transition& transition) {
  ValueId* values = state.values.data();
  const Instruction& it = next_of(values, choice.slot);
  WaitEnd end = choice.option == Move::kTimeout ? WaitEnd::timed_out : WaitEnd::early;
  if (!must_wait(values, choice.slot, it)) {
    end = WaitEnd::done;
    if (uses_cell(it.opcode))
      values[cell_of(values, choice.slot, it)] = value_of(values, choice.slot, it.operand);
  }
  return follow(state, choice.slot, label_of_end(end), 0, transition);
}

bool Stepper::follow(State& state, Slot slot, ValueId label, ValueId result,
                     Transition& transition) {
  ValueId* values = state.values.data();
  Header header = header_of(values, slot);
  const Instruction& it = automaton_.instructions[header.local_state];
  const Edge* edge = automaton_.find_edge(it, label);
  if (edge == nullptr) {
    transition.fate = Transition::Fate::edge_missing;
    transition.missing = {header.local_state, label};
    return false;
  }
  if (taken_ != nullptr) {
    taken_->resize(automaton_.edges.size());
    (*taken_)[static_cast<std::size_t>(edge - automaton_.edges.data())] = true;
  }
  if (path_ != nullptr) path_->push_back({header.local_state, label});
  if (edge->blocks != 0) note_blocks(values, slot, *edge);
  if (it.opcode == Opcode::update) values[cell_of(values, slot, it)] = edge->written;

  ValueId* registers = values + registers_at(slot);
  std::array<ValueId, kMaxRegisters + 1> old;
  for (std::size_t i = 0; i < it.registers; ++i) old[i] = std::exchange(registers[i], 0);
  old[Edge::kResult] = result;
  for (const std::uint8_t source : automaton_.sources_of(*edge)) *registers++ = old[source];

  header.local_state = edge->target;
  set_header(values, slot, edge->target == kFinished ? Header{} : header);
  return true;
}

}  // namespace aqs::check::states
