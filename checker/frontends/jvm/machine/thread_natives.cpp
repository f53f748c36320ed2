// What the stand-ins ask of threads, monitors and our core's queue.

#include <fmt/format.h>

#include <algorithm>

#include "checker/frontends/jvm/machine/core_queue.hpp"
#include "checker/frontends/jvm/machine/interpreter.hpp"
#include "checker/frontends/jvm/machine/natives.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check::jvm {
namespace {

/// What Machine's methods return for a Thread that has not been started.
constexpr Datum kUnstarted = Datum::of(-1);
/// What `join` returns in a prelude, which will go on only after the thread has ended.
constexpr Datum kJoinedInPrelude = Datum::of(-2);

Datum truth(bool value) { return Datum::of(value ? 1 : 0); }
Datum answer(Word word) { return Datum::of(static_cast<std::int64_t>(word)); }

/// An unknown duration may be any.
Wait wait_for(Datum nanos) {
  return nanos.is_number() && nanos.bits >= kForever ? Wait::interruptibly : Wait::timed;
}

/// An audited call with no time limit of its own may wait by polling, for as long as it has to.
void pass(Interpreter& machine, Datum nanos) {
  if (!machine.vm.runs_program() && machine.solo == nullptr &&
      !machine.thread.frames[0].method->takes_time) {
    machine.vm.assumptions.insert("a call that sleeps or yields in a loop may do so for ever");
    machine.go_round(Lap::chance);
  }
  machine.pass_time(nanos.is_number() ? nanos.bits : 0);
}

std::optional<Word> target_of(Interpreter& machine, Datum thread) {
  if (machine.is_thread_word(thread)) return machine.word_of(thread);
  const Datum carrier = machine.get(thread, kThreadClass, "carrier");
  if (carrier.is_zero()) return std::nullopt;
  return thread_word(static_cast<ThreadIndex>(carrier.bits));
}

template <OpKind Kind>
Datum signal(Interpreter& machine, Arguments in) {
  const std::optional<Word> target = target_of(machine, in[0]);
  return target ? answer(machine.ask({.kind = Kind, .operand = *target})) : kUnstarted;
}

Datum park(Interpreter& machine, Arguments in) {
  const bool is_timed = wait_for(in[0]) == Wait::timed;
  if (machine.ask({.kind = is_timed ? OpKind::timed_park : OpKind::park}) != 0)
    pass(machine, in[0]);
  return {};
}

Datum take_interrupt(Interpreter& machine, Arguments /*arguments*/) {
  if (machine.solo != nullptr && machine.solo->kind == Solo::Kind::users_initialiser)
    machine.need_others();
  if (machine.is_alone() || (machine.in_prelude() && !machine.solo->main_is_known)) return {};
  return answer(machine.ask({.kind = OpKind::take_interrupt}));
}

Datum ended_wait(Interpreter& machine, Datum end, Datum nanos) {
  if (end == answer(static_cast<Word>(WaitEnd::timed_out))) pass(machine, nanos);
  return end;
}

Datum join(Interpreter& machine, Arguments in) {
  const std::optional<Word> target = target_of(machine, in[0]);
  if (!target) return kUnstarted;
  const Wait wait = wait_for(in[1]);
  Solo* prelude = machine.in_prelude() ? machine.solo : nullptr;
  if (prelude != nullptr && wait != Wait::timed && !prelude->main_is_known &&
      machine.thread.holds.empty()) {
    if (prelude->joined.empty()) machine.thread.pack(prelude->before_joins);
    prelude->joined.insert(thread_of(*target));
    return kJoinedInPrelude;
  }
  return ended_wait(machine,
                    answer(machine.ask({.kind = OpKind::join, .wait = wait, .operand = *target})),
                    in[1]);
}

Datum await_notification(Interpreter& machine, Arguments in) {
  const Field& state = *machine.class_of(in[0]).find_field("state");
  const Datum end = machine
                        .access(in[0], state,
                                {.kind = OpKind::compare_exchange,
                                 .operand = in[1],
                                 .expected = in[1],
                                 .wait = wait_for(in[2])})
                        .value;
  return ended_wait(machine, end, in[2]);
}

/// A thread runs from the start if no other can have seen it unstarted.
Datum start_in_prelude(Interpreter& machine, Arguments in) {
  Vm& vm = machine.vm;
  if (!vm.runs_program())
    throw Unfollowable(
        "the class starts a thread, which only a program may do: check one with `run`");
  if (!machine.in_prelude()) return {};
  Datum thread = machine.thread.resolved(in[0]);
  if (machine.is_thread_word(thread) || !machine.solo->joined.empty() ||
      vm.threads.size() == kMaxThreads || (machine.own(thread) == nullptr && !machine.is_alone()) ||
      !machine.get(thread, kThreadClass, "isInterruptedEarly").is_zero()) {
    machine.need_others();
  }
  machine.word_of(thread);
  thread = machine.thread.resolved(thread);
  thread.initial().thread = static_cast<ThreadIndex>(vm.threads.size());
  vm.threads.push_back(&thread.initial());
  return truth(true);
}

Datum spawn(Interpreter& machine, Arguments in) {
  machine.ask(
      {.kind = OpKind::spawn, .operand = thread_word(static_cast<ThreadIndex>(in[0].bits))});
  return {};
}

/// `taken` carriers are in use.
Datum carrier_after(Interpreter& machine, Arguments in) {
  if (in[0].bits >= machine.vm.carriers) throw Unfollowable(std::string(kTooManyThreads));
  return Datum::of(std::ssize(machine.vm.threads) + in[0].bits);
}

/// In a prelude, numbers go to threads in the order in which `main` makes them.
Datum next_number(Interpreter& machine, Arguments in) {
  const Field& counter =
      *machine.vm.classes.load(kMachineClass).find_field(utf8_of(machine.text_of(in[0])));
  machine.initialise(*counter.owner);
  if (!machine.in_prelude())
    return machine.access(machine.statics_of(counter), counter, {OpKind::add, Datum::of(1)}).value;
  if (!machine.solo->joined.empty()) machine.need_others();
  return answer(counter.owner->statics->cells[counter.slot]++);
}

Datum become(Interpreter& machine, Arguments in) {
  const std::string name = utf8_of(machine.text_of(in[1]));
  machine.thread.roots[ThreadState::own_object] = in[0];
  if (machine.narrates)
    note({.event = Note::Event::thread, .text = name, .address = machine.word_of(in[0])});
  return {};
}

Datum id_of(Interpreter& machine, Arguments in) {
  if (!machine.is_thread_word(in[0])) return machine.get(in[0], kThreadClass, "tid");
  Field id{.descriptor = "J"};
  return machine.datum_of(machine.word_of(in[0]), id);
}

Datum call_queue(Interpreter& machine, Arguments in) {
  if (machine.solo != nullptr) machine.need_others();
  const Datum holder = machine.holder_of(in[0], machine.vm.classes.load(kObjectClass));
  const auto call = static_cast<QueueCall>(in[1].bits);
  const Word word = machine.word_of(holder);
  const Datum shared = machine.thread.resolved(holder);
  Address address = word + kFirstSlot * sizeof(Word);
  if (is_conditions(call)) {
    const auto found =
        machine.vm.conditions.find(shared.tag == Datum::Tag::initial ? &shared.initial() : nullptr);
    if (found == machine.vm.conditions.end())
      throw Unfollowable("under --queue core, a condition must be made before any thread starts");
    address = reinterpret_cast<Address>(found->second.get());
  } else if (shared.tag == Datum::Tag::initial) {
    address = shared.initial().address_of(kFirstSlot);
    if (machine.narrates) note_object(shared.initial());
  }
  return answer(machine.ask(Request::Kind::queue_call,
                            {.kind = OpKind::fence,
                             .cell = address,
                             .operand = static_cast<Word>(machine.number(in[2], "an amount")),
                             .expected = static_cast<Word>(call)}));
}

Datum make_condition(Interpreter& machine, Arguments in) {
  if (machine.solo == nullptr) return {};
  machine.word_of(in[0]);
  machine.vm.conditions[&machine.thread.resolved(in[0]).initial()] = make_core_condition(
      machine.thread.resolved(in[1]).initial().address_of(kFirstSlot), !in[2].is_zero());
  return {};
}

constexpr NativeEntry kThreadNatives[] = {
    {"java/lang/Thread.currentThread",
     [](Interpreter& machine, Arguments) { return machine.current_thread(); }},
    {"java/lang/Thread.holdsLock",
     [](Interpreter& machine, Arguments in) { return truth(machine.holds_monitor(in[0])); }},
    {"java/lang/Thread.interrupted", take_interrupt},
    {"aqs/standin/Machine.isAlone",
     [](Interpreter& machine, Arguments) { return truth(machine.is_alone()); }},
    {"aqs/standin/Machine.isInPrelude",
     [](Interpreter& machine, Arguments) { return truth(machine.in_prelude()); }},
    {"aqs/standin/Machine.runsProgram",
     [](Interpreter& machine, Arguments) { return truth(machine.vm.runs_program()); }},
    {"aqs/standin/Machine.locksThreads",
     [](Interpreter& machine, Arguments) { return truth(machine.vm.locks_threads); }},
    {"aqs/standin/Machine.countsThreads",
     [](Interpreter& machine, Arguments) {
       if (machine.solo != nullptr) machine.need_others();
       return truth(machine.vm.counts_threads);
     }},
    {"aqs/standin/Machine.runsFromStart",
     [](Interpreter& machine, Arguments in) { return truth(machine.is_thread_word(in[0])); }},
    {"aqs/standin/Machine.unpark", signal<OpKind::unpark>},
    {"aqs/standin/Machine.interrupt", signal<OpKind::interrupt>},
    {"aqs/standin/Machine.isInterrupted", signal<OpKind::test_interrupt>},
    {"aqs/standin/Machine.hasEnded", signal<OpKind::test_ended>},
    {"aqs/standin/Machine.park", park},
    {"aqs/standin/Machine.join", join},
    {"aqs/standin/Machine.passTime",
     [](Interpreter& machine, Arguments in) { return pass(machine, in[0]), Datum(); }},
    {"aqs/standin/Machine.halt",
     [](Interpreter& machine, Arguments) { return machine.go_round(Lap::halt), Datum(); }},
    {"aqs/standin/Machine.startInPrelude", start_in_prelude},
    {"aqs/standin/Machine.carrierAfter", carrier_after},
    {"aqs/standin/Machine.spawn", spawn},
    {"aqs/standin/Machine.become", become},
    {"aqs/standin/Machine.nextNumber", next_number},
    {"aqs/standin/Machine.uncaught",
     [](Interpreter& machine, Arguments in) { return machine.fail_with(in[0]), Datum(); }},
    {"aqs/standin/Machine.idOf", id_of},
    {"aqs/standin/Machine.root",
     [](Interpreter& machine, Arguments in) {
       return machine.thread.roots.at(static_cast<std::size_t>(in[0].bits));
     }},
    {"aqs/standin/Machine.replaceRoot",
     [](Interpreter& machine, Arguments in) {
       return std::exchange(machine.thread.roots.at(static_cast<std::size_t>(in[0].bits)), in[1]);
     }},
    {"aqs/standin/Waiter.await", await_notification},
    {"aqs/standin/Waiter.lend",
     [](Interpreter& machine, Arguments in) { return machine.lend_monitor(in[0]), Datum(); }},
    {"aqs/standin/Waiter.regain",
     [](Interpreter& machine, Arguments in) { return machine.regain_monitor(in[0]), Datum(); }},
    {"aqs/standin/Waiter.firstOf",
     [](Interpreter& machine, Arguments in) {
       return machine.get(in[0], machine.waiters_field());
     }},
    {"aqs/standin/Waiter.makeFirst",
     [](Interpreter& machine, Arguments in) {
       // Only a shared variable can be waited for.
       machine.word_of(in[0]);
       return machine.set(in[0], machine.waiters_field(), in[1]), Datum();
     }},
    {"aqs/standin/CoreQueue.enter", call_queue},
    {"aqs/standin/CoreQueue.makeCondition", make_condition},
};

}  // namespace

std::span<const NativeEntry> thread_natives() { return kThreadNatives; }

}  // namespace aqs::check::jvm
