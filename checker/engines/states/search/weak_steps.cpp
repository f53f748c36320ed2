// The part of the Stepper that keeps a state's history in step with its ops, under RC11.

#include <functional>
#include <numeric>
#include <utility>

#include "checker/engines/states/search/stepper.hpp"
#include "checker/engines/states/weak/outlook.hpp"

namespace aqs::check::states {
namespace {

/// A search goes on past a few capped steps, since it may yet find a violation.
constexpr std::size_t kMostCappedSteps = 1'000;

Intents others_intents(AllIntents all, Slot slot) {
  all[slot] = 0;
  return std::reduce(all.begin(), all.end(), Intents{0}, std::bit_or<Intents>());
}

Record::Type record_type(const Access& access) {
  if (access.order == Order::plain) return Record::Type::plain;
  return access.writes ? Record::Type::atomic_write : Record::Type::atomic;
}

}  // namespace

/// How many stores the thread's next op might miss. Off the racy cells, only seq_cst accesses can.
std::size_t Stepper::missable(const ValueId* state, Slot slot) {
  const Instruction& it = next_of(state, slot);
  if (!it.is_access() || header_of(state, slot).last != 0) return 0;
  const Strength strength = strength_of(it);
  const bool may_miss = strength == Strength::seq_cst ||
                        (strength == Strength::weak && automaton_.racy.meets(CellSet::of(it)));
  if (!may_miss) return 0;
  return memory_->missable(slot, cell_of(state, slot, it), strength == Strength::seq_cst);
}

/// What else it takes for an op that commutes under sequential consistency.
bool Stepper::commutes_weakly(const ValueId* state, Slot slot) {
  const Instruction& it = next_of(state, slot);
  if (staged_ || (it.opcode != Opcode::unpark && it.opcode != Opcode::interrupt)) {
    return missable(state, slot) == 0;
  }
  // Even on a flag that nobody reads, the order of two updates is part of the seq_cst order.
  const Slot target = value_of(state, slot, it.operand) - kFirstThread;
  const CellIndex flag =
      it.opcode == Opcode::unpark ? permit_of(target) : interrupt_flag_of(target);
  return others_intents(Outlook(automaton_, state).intents(flag), slot) == 0;
}

/// The threads but `slot` that are at a read which may take a store yet to come, where one of the
/// two is weak. Only on their account need a seq_cst event ever run before its turn.
Slots Stepper::waiters(const ValueId* state, Slot slot) const {
  const Outlook outlook(automaton_, state);
  Slots waiters = 0;
  for_each_slot(outlook.live() & ~bit(slot), [&](Slot reader) {
    const Instruction& it = next_of(state, reader);
    if (!it.is_access() || !it.reads() || !automaton_.racy.meets(CellSet::of(it))) return;
    const Intents awaited =
        writing(Strength::weak) | (it.may_be_weak() ? writing(Strength::seq_cst) : 0);
    if ((others_intents(outlook.intents(cell_of(state, reader, it)), reader) & awaited) != 0) {
      waiters |= bit(reader);
    }
  });
  return waiters;
}

bool Stepper::execute_weakly(State& state, Choice choice, bool merged, Transition& transition) {
  const ValueId* values = state.values.data();
  const Slot slot = choice.slot;
  const Header header = header_of(values, slot);
  const Instruction& it = next_of(values, slot);
  // What is staged happens before all that follows, and the last thread after all the others.
  if (it.order == Order::ghost || staged_ || header.last != 0) {
    return execute(state, choice, transition);
  }
  if (it.is_access()) return access_weakly(state, choice, merged, transition);

  const ValueId operand = value_of(values, slot, it.operand);
  const auto target = static_cast<Slot>(operand - kFirstThread);
  const CellIndex node = it.base == 0 ? kNoCell : first_cell_of(value_of(values, slot, it.base));
  Use use{.slot = slot, .node = node, .intents = intents_of(it), .ends_life = true};
  std::optional<Record> birth;
  switch (it.opcode) {
    case Opcode::allocate:
      if (automaton_.orders_births) break;
      birth = {static_cast<CellIndex>(state.size), kAnyUse, Record::Type::node_birth};
      break;
    case Opcode::construct:
      birth = {cell_of(values, slot, it), kAnyUse, Record::Type::plain};
      memory_->clear(birth->cell, 1);
      break;
    case Opcode::destruct: use.first = cell_of(values, slot, it); break;
    case Opcode::deallocate:
      if (!is_node(operand)) break;
      use.first = use.node = first_cell_of(operand);
      use.count = automaton_.layout.fields;
      break;
    case Opcode::park:
    case Opcode::timed_park:
      if (choice.option != 0) break;
      update_flag(values, slot, permit_of(slot), merged);
      if (header.permit == 0) update_flag(values, slot, interrupt_flag_of(slot), merged);
      break;
    case Opcode::take_interrupt: update_flag(values, slot, interrupt_flag_of(slot), merged); break;
    case Opcode::unpark: update_flag(values, slot, permit_of(target), merged); break;
    case Opcode::interrupt: update_flag(values, slot, interrupt_flag_of(target), merged); break;
    case Opcode::spawn: memory_->spawn(slot, target); break;
    case Opcode::join: memory_->join(slot, target); break;
    case Opcode::fence: memory_->fence(slot, it.order); break;
    case Opcode::begin_call: memory_->begin_call(slot); break;
    case Opcode::end_call: memory_->end_call(slot); break;
    default: break;
  }
  if (!execute(state, choice, transition)) return false;
  // A thread that is about to begin a call will learn of all that have ended. To tell it now lets
  // the history forget what it can no longer miss.
  for (Slot idle = 0; it.opcode == Opcode::end_call && idle < automaton_.layout.threads; ++idle) {
    if (next_of(values, idle).opcode == Opcode::begin_call) memory_->begin_call(idle);
  }
  if (birth && keeps_records_) return leave_record(slot, *birth, transition);
  if (use.first == 0) return true;
  if (!is_ordered(header.local_state, use, transition)) return false;
  memory_->clear(use.first, use.count);
  return true;
}

/// A thread's permit and its interrupt flag are updated by seq_cst operations. Those that set a
/// flag release, and those of its owner that look at it acquire.
void Stepper::update_flag(const ValueId* state, Slot slot, CellIndex flag, bool merged) {
  const Opcode opcode = next_of(state, slot).opcode;
  const bool sets = opcode == Opcode::unpark || opcode == Opcode::interrupt;
  memory_->perform({.slot = slot,
                    .cell = flag,
                    .reads = true,
                    .writes = true,
                    .acquires = !sets,
                    .releases = sets,
                    .ends_history = true,
                    .in_turn = !merged,
                    .waiters = merged ? 0 : waiters(state, slot)});
}

bool Stepper::access_weakly(State& state, Choice choice, bool merged, Transition& transition) {
  ValueId* values = state.values.data();
  const Slot slot = choice.slot;
  const LocalStateId local_state = header_of(values, slot).local_state;
  const Instruction& it = next_of(values, slot);
  const CellIndex cell = cell_of(values, slot, it);
  const bool racy = automaton_.racy.meets(CellSet::of(it));
  const Strength strength = strength_of(it);
  const ValueId latest = values[cell];
  if (latest == kDead) return execute(state, choice, transition);

  // The op acts as it would if the store that it picks were the last.
  if (choice.option != 0) values[cell] = memory_->value_before(cell, choice.option);
  const bool writes = would_write(values, slot);
  Access access{.slot = slot,
                .cell = cell,
                .missed = choice.option,
                .reads = it.reads(),
                .writes = writes,
                .order = writes ? it.order : it.failure_order,
                .latest = latest,
                .on_weak_cell = automaton_.usage.is_weak(CellSet::of(it)),
                .ends_history =
                    merged || strength == Strength::plain || (strength == Strength::weak && !racy),
                .in_turn = !merged,
                .waiters = merged ? 0 : waiters(values, slot)};
  for_each_slot(writes ? access.waiters & accessing(values, cell) : 0, [&](Slot reader) {
    if (is_weak(it.order) || next_of(values, reader).may_be_weak())
      access.awaited_by |= bit(reader);
  });
  const CellIndex node = it.base == 0 ? kNoCell : first_cell_of(value_of(values, slot, it.base));
  const std::size_t missed = moves_ != nullptr ? memory_->stores_in(cell, choice.option) : 0;
  if (missed > UINT8_MAX) throw HistoryTooLong();
  if (!execute(state, {slot, static_cast<std::uint8_t>(missed)}, transition)) return false;
  access.written = values[cell];
  if (choice.option != 0) values[cell] = latest;

  const bool tests_for_self =
      !automaton_.footprints.empty() && automaton_.footprints[local_state].only_tests_for_self;
  if (keeps_records_ && !tests_for_self) {
    const Use use{slot, cell, 1, node, writes ? writing(strength) : reading(strength)};
    if (!is_ordered(local_state, use, transition)) {
      if (choice.option != 0) transition.fate = Transition::Fate::left_out;
      return false;
    }
    // A test for oneself leaves no record, so a thread that is replaced may yet miss that.
    if (writes && !racy && it.base == 0 && access.on_weak_cell && is_thread(latest) &&
        latest != thread_value(slot)) {
      doubts_.races.insert({local_state, local_state});
    }
    if (access.reads && choice.option == 0 && strength != Strength::plain) {
      observe_writes(memory_->history, slot, cell);
    }
    const Intents conflicts =
        conflicts_of(strength, writes, racy) & automaton_.usage.intents_on(CellSet::of(it));
    if (!merged && conflicts != 0 &&
        !leave_record(slot, {cell, conflicts, record_type(access)}, transition)) {
      return false;
    }
  }

  const WeakMemory::Outcome outcome = memory_->perform(access);
  if (outcome == WeakMemory::Outcome::too_many_stores) return cap(transition);
  if (outcome == WeakMemory::Outcome::forbidden) transition.fate = Transition::Fate::left_out;
  return outcome == WeakMemory::Outcome::allowed;
}

/// False if `use` is a violation, because nothing orders it after an earlier one.
bool Stepper::is_ordered(LocalStateId local_state, const Use& use, Transition& transition) {
  const Unordered unordered = check_records(memory_->history, use);
  if (unordered == Unordered::weak_access) doubts_.races.insert({local_state, local_state});
  if (unordered == Unordered::violation) transition.fate = Transition::Fate::failed;
  return unordered != Unordered::violation;
}

bool Stepper::leave_record(Slot slot, const Record& record, Transition& transition) {
  return add_record(memory_->history, slot, record) || cap(transition);
}

bool Stepper::cap(Transition& transition) {
  if (++doubts_.capped_steps > kMostCappedSteps) throw HistoryTooLong();
  transition.fate = Transition::Fate::left_out;
  return false;
}

}  // namespace aqs::check::states
