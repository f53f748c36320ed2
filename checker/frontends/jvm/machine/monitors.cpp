// The part of the Interpreter that enters and leaves monitors. A monitor's cell holds its owner,
// and the owner counts its own entries. The stand-in for Object has `wait` and `notify`.

#include "checker/frontends/jvm/machine/interpreter.hpp"

namespace aqs::check::jvm {
namespace {

constexpr Interpreter::Use kTake{
    .kind = OpKind::compare_exchange, .operand = {Datum::Tag::self}, .wait = Wait::forever};
constexpr Interpreter::Use kGive{.kind = OpKind::store};

}  // namespace

const Field& Interpreter::monitor_field() {
  static const Field field{.name = "monitor",
                           .descriptor = "Ljava/lang/Thread;",
                           .slot = kMonitorSlot,
                           .cell = {.name = "monitor",
                                    .shape = CellType::Shape::thread,
                                    .bytes = sizeof(Word),
                                    .opaque = true,
                                    .field = {.role = FieldRole::monitor}}};
  return field;
}

/// Each Vm has its own class Waiter.
const Field& Interpreter::waiters_field() {
  if (!vm.waiters) {
    Class& waiter = vm.classes.load("aqs/standin/Waiter");
    vm.waiters = *waiter.find_field("guardedNext");
    vm.waiters->owner = nullptr;
    vm.waiters->slot = kWaitersSlot;
  }
  return *vm.waiters;
}

std::optional<std::size_t> Interpreter::hold_of(Datum holder) {
  for (std::size_t hold = thread.holds.size(); hold-- > 0;) {
    if (thread.resolved(thread.holds[hold].monitor) == holder) return hold;
  }
  for (std::size_t hold = thread.holds.size(); hold-- > 0;) {
    if (is_same(thread.holds[hold].monitor, holder)) return hold;
  }
  return std::nullopt;
}

void Interpreter::use_monitor(Datum holder, const Use& use) {
  if (own(holder) == nullptr && (solo == nullptr || solo->kind != Solo::Kind::jdks_initialiser))
    access_shared(holder, monitor_field(), use, Ghost::no);
}

void Interpreter::enter_monitor(Datum reference) {
  const Datum holder = holder_of(reference, vm.classes.load(kObjectClass));
  if (vm.runs_program() && !vm.locks_threads && is_instance(holder, vm.classes.load(kThreadClass)))
    throw Unfollowable(std::string(kLocksThread));
  const bool is_outermost = !hold_of(holder);
  if (is_outermost) use_monitor(holder, kTake);
  thread.holds.push_back({holder, is_outermost});
}

void Interpreter::exit_monitor(Datum reference) {
  const Datum holder = holder_of(reference, vm.classes.load(kObjectClass));
  const std::optional<std::size_t> hold = hold_of(holder);
  if (!hold) raise("notOwner");
  if (thread.holds[*hold].is_outermost) use_monitor(holder, kGive);
  thread.holds.erase(thread.holds.begin() + static_cast<std::ptrdiff_t>(*hold));
}

bool Interpreter::holds_monitor(Datum reference) {
  return hold_of(holder_of(reference, vm.classes.load(kObjectClass))).has_value();
}

void Interpreter::lend_monitor(Datum reference) {
  use_monitor(holder_of(reference, vm.classes.load(kObjectClass)), kGive);
}

void Interpreter::regain_monitor(Datum reference) {
  use_monitor(holder_of(reference, vm.classes.load(kObjectClass)), kTake);
}

}  // namespace aqs::check::jvm
