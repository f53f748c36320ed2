// The part of the Interpreter that initialises classes.
//
// An initialiser that touches only what it makes has the same effect whenever it runs. So it runs
// once, outside the search, and what it makes is taken to have always been there. Threads race to
// run any other, under a lock, as on a JVM.

#include <fmt/format.h>

#include <algorithm>

#include "checker/frontends/jvm/machine/interpreter.hpp"

namespace aqs::check::jvm {
namespace {

/// The tables that the JDK and the compiler keep in static fields, and never change.
void freeze_tables(const Class& type) {
  for (const Field& field : type.fields) {
    const bool is_table =
        field.access.has(Access::kStatic) && field.is_final() && field.descriptor[0] == '[' &&
        (type.is_users ? field.access.has(Access::kSynthetic) : field.ghost == Ghost::no);
    const Word word = is_table ? type.statics->cells[field.slot] : 0;
    if (word != 0) reinterpret_cast<InitialObject*>(word)->is_frozen = true;
  }
}

}  // namespace

Datum Interpreter::statics_of(const Field& field) {
  const Class& type = *field.owner;
  const InitialObject& statics = *type.statics;
  if (type.state == Class::State::broken && !(field.is_final() && statics.cells[field.slot] != 0)) {
    throw Unfollowable(
        fmt::format("{} cannot be initialised: {}", type.java_name, type.why_broken));
  }
  return Datum::of(statics);
}

Datum Interpreter::pending_initialisation(Class& type) {
  using State = Class::State;
  if (type.state == State::fresh) initialise_alone(type);
  if (type.state == State::ready || !type.is_users) return {};
  if (solo != nullptr && solo->kind == Solo::Kind::users_initialiser) {
    if (solo->initialising == &type) return {};
    need_others();
  }
  if (std::ranges::count(thread.initialised, &type) != 0) return {};
  if (type.initialisation == nullptr) {
    type.initialisation = &vm.heap.make(vm.classes.load("aqs/standin/Initialisation"));
    type.initialisation->name = type.simple_name + ".<clinit>";
  }
  return Datum::of(*type.initialisation);
}

bool Interpreter::initialise(Class& type) {
  const Datum pending = type.state != Class::State::ready ? pending_initialisation(type) : Datum();
  if (pending.is_zero()) return true;
  top_ = frame().top;
  call_aside(vm.classes.method("aqs/standin/Initialisation", "run"),
             std::array{pending, Datum::of(vm.heap.mirror_of(type))}, Frame::Exit::to_retry);
  return false;
}

void Interpreter::initialise_alone(Class& type) {
  using State = Class::State;
  type.state = State::initialising;
  bool depends_on_threads = false;
  for (Class* above : initialised_before(type)) {
    if (above->state == State::fresh) initialise_alone(*above);
    depends_on_threads |= above->state != State::ready;
  }
  InitialObject& statics = vm.heap.statics_of(type);
  for (const FieldInfo& info : type.unit->file.fields) {
    if (info.constant == 0 || !info.access.has(Access::kStatic)) continue;
    const Field& field = *type.find_field(info.name);
    statics.cells[field.slot] = apply_arithmetic(
        OpKind::add, 0, static_cast<Word>(constant(*type.unit, info.constant).bits),
        field.cell.bytes);
  }
  const std::vector<Word> constants = statics.cells;

  Request end;
  Method* initialiser = type.find_method("<clinit>", "()V");
  if (initialiser != nullptr && !depends_on_threads) {
    Solo alone{type.is_users ? Solo::Kind::users_initialiser : Solo::Kind::jdks_initialiser, &type};
    Interpreter inner(vm, &alone);
    try {
      inner.begin(*initialiser, {});
      end = inner.run();
    } catch (const BadClassFile&) {
      end.kind = Request::Kind::threw;
    }
  }
  if (end.kind == Request::Kind::returned && !depends_on_threads) {
    return seal(type);
  }
  if (type.is_users) {
    type.state = State::initialised_by_threads;
    std::ranges::copy(constants, statics.cells.begin());
    return;
  }
  type.state = State::broken;
  type.why_broken = end.op.text.empty() ? "it waits, or depends on other threads" : end.op.text;
  statics.is_sealed = true;
}

void Interpreter::seal(Class& type) {
  type.state = Class::State::ready;
  type.statics->is_sealed = true;
  freeze_tables(type);
}

std::vector<Class*> Interpreter::initialised_before(const Class& type) {
  std::vector<Class*> all;
  if (type.is_interface() || !type.is_users) return all;
  if (type.super != nullptr && type.super->is_users) all.push_back(type.super);
  for (Class* face : type.interfaces) {
    const bool has_default = std::ranges::any_of(face->methods, [](const Method& method) {
      return !method.is(Access::kAbstract | Access::kStatic);
    });
    if (face->is_users && has_default) all.push_back(face);
  }
  return all;
}

}  // namespace aqs::check::jvm
