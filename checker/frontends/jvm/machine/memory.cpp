// The part of the Interpreter that uses fields and elements.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "checker/frontends/jvm/machine/interpreter.hpp"
#include "models/runtime/runtime.hpp"

namespace aqs::check::jvm {
namespace {

Datum narrowed(Datum datum, const Field& field) {
  if (!datum.is_number()) return datum;
  switch (field.kind()) {
    case 'Z': return Datum::of(datum.bits & 1);
    case 'B': return Datum::of(static_cast<std::int8_t>(datum.bits));
    case 'C': return Datum::of(static_cast<std::uint16_t>(datum.bits));
    case 'S': return Datum::of(static_cast<std::int16_t>(datum.bits));
    case 'F':
    case 'I': return Datum::of(static_cast<std::int32_t>(datum.bits));
    default: return datum;
  }
}

[[noreturn]] void refuse_change(const Field& field) {
  throw Unfollowable(fmt::format("the code changes {}{}, which the checker takes for a constant",
                                 field.declarer, field.name));
}

}  // namespace

Datum Interpreter::get(Datum object, const std::string& owner, std::string_view field) {
  return get(object, *vm.classes.load(owner).find_field(field));
}

const Field& Interpreter::element_of(Datum array, std::int64_t index) {
  const std::size_t length = length_of(array);
  if (static_cast<std::size_t>(index) >= length)
    raise("badIndex", {Datum::of(index), Datum::of(static_cast<std::int64_t>(length))});
  return class_of(array).element(static_cast<std::size_t>(index));
}

/// The JDK's concurrent classes race on purpose, and answer for that themselves.
bool Interpreter::runs_watched_code() const {
  const Method& method = *thread.frames.back().method;
  return !method.is_stand_in && !method.owner->name.starts_with("java/util/concurrent/");
}

Interpreter::Found Interpreter::access(Datum object, const Field& field, const Use& use) {
  const bool is_load = use.kind == OpKind::load;
  if (!is_load && !use.operand.is_zero() && use.operand.is_reference() != (field.kind() == 'L'))
    throw Unfollowable(
        fmt::format("the code mistakes the type of {}{}", field.declarer, field.name));
  if (use.kind == OpKind::compare_exchange &&
      (use.expected == kUnknown || use.expected.is_instant()))
    number(use.expected, "what a compare-and-set expects");
  if (is_arithmetic(use.kind)) number(use.operand, "the operand of an atomic update");

  const Datum holder =
      field.access.has(Access::kStatic)
          ? object
          : holder_of(object,
                      field.owner != nullptr ? *field.owner : vm.classes.load(kObjectClass));
  if (Object* mine = own(holder)) return access_own(mine->fields[field.slot], field, use);
  if (holder.tag == Datum::Tag::initial) {
    const InitialObject& initial = holder.initial();
    const bool is_constant = initial.is_frozen || (field.is_final() && initial.is_sealed);
    if (is_constant && is_load) return {loaded(initial.cells[field.slot], field)};
    // A constructor that has run alone may have published its object early.
    if (initial.is_frozen || (is_constant && !is_under_construction(holder))) refuse_change(field);
    // The threads that have started must not take it for a constant.
    if (is_constant && !is_alone()) need_others();
  } else if (field.is_final() && shape_of(holder).is_sealed) {
    if (!is_load) refuse_change(field);
    const std::map<Slot, Word>& constants = shape_of(holder).constants;
    if (const auto constant = constants.find(field.slot); constant != constants.end())
      return {datum_of(constant->second, field)};
    return access_shared(holder, field, {}, Ghost::glued);
  }
  return access_shared(holder, field, use, use.is_hidden ? Ghost::yes : field.ghost);
}

Interpreter::Found Interpreter::access_own(Datum& datum, const Field& field, const Use& use) {
  Found found{datum};
  if (use.kind == OpKind::compare_exchange) {
    found.swapped = field.kind() == 'L' ? is_same(datum, use.expected)
                                        : compare(datum, narrowed(use.expected, field), true) == 0;
    if (!found.swapped) return found;
  }
  if (is_arithmetic(use.kind)) {
    const auto before = static_cast<Word>(number(datum, "what an atomic update finds"));
    datum = narrowed(Datum::of(static_cast<std::int64_t>(apply_arithmetic(
                         use.kind, before, static_cast<Word>(use.operand.bits), sizeof(Word)))),
                     field);
  } else if (use.kind != OpKind::load) {
    datum = narrowed(use.operand, field);
  }
  return found;
}

Interpreter::Found Interpreter::access_shared(Datum holder, const Field& field, const Use& use,
                                              Ghost ghost) {
  InitialObject* initial = holder.tag == Datum::Tag::initial ? &holder.initial() : nullptr;
  // Once threads have started, what a prelude stores is published by the thread that it becomes.
  if (solo != nullptr && !is_alone()) need_others();
  const auto encode = [&](Datum datum) {
    if (datum.is_number())
      return apply_arithmetic(OpKind::add, 0, word_of(narrowed(datum, field)), field.cell.bytes);
    if (solo == nullptr) return word_of(datum);
    if (field.cell.bytes < sizeof(Word)) number(datum, "a variable's first value");
    return word_of(datum,
                   field.access.has(Access::kStatic) && field.owner->is_users && vm.runs_program()
                       ? field.name
                       : member_name(initial->name, field));
  };
  const auto order = use.is_plain ? std::memory_order_relaxed : std::memory_order_seq_cst;
  const Op op{.kind = use.kind,
              .wait = use.wait,
              .ghost = ghost,
              .order = order,
              .failure_order = order,
              .cell = initial != nullptr ? initial->address_of(field.slot)
                                         : object_at(holder).word + field.slot * sizeof(Word),
              .type = &field.cell,
              .operand = encode(use.operand),
              .expected = encode(use.expected)};
  Word found = 0;
  if (solo != nullptr) {
    found = perform_alone(*initial, field, op);
  } else {
    if (initial != nullptr) expose(*initial, field, op);
    found = ask(op);
  }
  if (use.wait != Wait::usual) return {Datum::of(static_cast<std::int64_t>(found))};
  if (use.kind == OpKind::store) return {};
  if (use.kind == OpKind::compare_exchange && found == op.expected) return {use.expected, true};
  const Datum value = loaded(found, field);
  if (is_arithmetic(use.kind)) number(value, "what an atomic update finds");
  return {value};
}

void Interpreter::expose(InitialObject& object, const Field& field, const Op& op) {
  if (&object == &vm.heap.anonymous_thread() && op.kind != OpKind::load)
    throw Unfollowable("the code changes or locks the Thread object of its caller, which has none");
  if (narrates) note_object(object);
  if (object.is_exposed[field.slot]) return;
  object.is_exposed[field.slot] = true;
  // A Thread may have been stored before it was started.
  Word& first = object.cells[field.slot];
  if (field.kind() != 'L' || first == 0 || is_node_address(first)) return;
  if (const auto index = reinterpret_cast<const InitialObject*>(first)->thread)
    first = thread_word(*index);
}

Word Interpreter::perform_alone(InitialObject& object, const Field& field, const Op& op) {
  // The JDK's own tables and counters serve whoever comes.
  const bool is_foreign =
      object.maker != solo->initialising &&
      (object.maker == nullptr || object.maker->is_users || field.slot == kMonitorSlot);
  const bool upsets_search = op.kind != OpKind::load && object.is_exposed[field.slot];
  if (solo->kind == Solo::Kind::users_initialiser && (is_foreign || upsets_search)) ask(op);
  if (upsets_search)
    throw Unfollowable(
        fmt::format("a constructor or an initialiser changes {}{}, which threads use too",
                    field.declarer, field.name));
  if (op.wait == Wait::usual) return perform_on_memory(op);
  if (object.cells[field.slot] != op.expected) ask(op);
  perform_on_memory(op);
  return static_cast<Word>(WaitEnd::done);
}

/// A thread cannot know how long ago another read the clock.
Datum Interpreter::loaded(Word word, const Field& field) {
  Datum datum = datum_of(word, field);
  if (datum.is_instant() && solo == nullptr && may_pass(datum) && choose(Chance::time_runs_out))
    datum.bits = kLongAgo;
  return datum;
}

}  // namespace aqs::check::jvm
