// The part of the Interpreter that turns data into the words of cells, and back. To store a
// reference to an own object publishes it, and all that it refers to.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "checker/frontends/jvm/machine/interpreter.hpp"

namespace aqs::check::jvm {
namespace {

/// In Object::word: its node has been asked for.
constexpr Word kAwaited = 1;

Datum reference_to(std::size_t index) {
  return {Datum::Tag::object, static_cast<std::int64_t>(index)};
}

/// Null for the slots that are the machine's own.
const Field* field_at(Class& type, Slot slot) {
  if (slot < kFirstSlot) return nullptr;
  return type.component != nullptr ? &type.element(slot - kFirstSlot) : type.slots[slot];
}

Word cut(Word word, Datum datum, const Field* field) {
  const bool is_narrow = datum.is_number() && field != nullptr && field->cell.bytes < sizeof(Word);
  return is_narrow ? word & ((Word{1} << (8U * field->cell.bytes)) - 1) : word;
}

}  // namespace

Word Interpreter::word_of(Datum datum, const std::string& name) {
  if (own(datum) != nullptr) solo != nullptr ? make_initial(datum, name) : begin_publishing(datum);
  if (datum.is_id()) datum.tag = datum.names_object() ? Datum::Tag::object : Datum::Tag::self;
  datum = thread.resolved(datum);
  switch (datum.tag) {
    case Datum::Tag::initial:
      if (const std::optional<ThreadIndex> index = datum.initial().thread)
        return index == thread.own_index ? self : thread_word(*index);
      return static_cast<Word>(datum.bits);
    case Datum::Tag::number:
      if (is_reserved(static_cast<Word>(datum.bits)))
        throw Unfollowable(fmt::format(
            "threads share the number {}, which the checker keeps for its own use", datum.bits));
      return static_cast<Word>(datum.bits);
    case Datum::Tag::object: return object_at(datum).word;
    case Datum::Tag::self: return self;
    case Datum::Tag::unknown: return kUnknownWord;
    default: return word_of_instant(datum);
  }
}

Datum Interpreter::datum_of(Word word, const Field& field) {
  if (word == 0) return {};
  if (field.kind() == 'L') {
    if (word == self) return {Datum::Tag::self};
    if (!is_node_address(word)) return {Datum::Tag::initial, static_cast<std::int64_t>(word)};
    if (field.declared_type == nullptr) {
      const std::string& type = field.descriptor;
      field.declared_type =
          vm.classes.find(type[0] == '[' ? type : type.substr(1, type.size() - 2));
      if (field.declared_type == nullptr) field.declared_type = &vm.classes.load(kObjectClass);
    }
    Class& type = *field.declared_type;
    const bool may_be_thread = type.is_interface()
                                   ? vm.runs_program() || type.name == "java/lang/Runnable"
                                   : type.super == nullptr || type.extends(kThreadClass);
    return thread.add({.kind = may_be_thread ? Object::Kind::node_or_thread : Object::Kind::node,
                       .type = &type,
                       .word = word});
  }
  if (word == self) return {Datum::Tag::own_id};
  if (may_stand_for_thread(word)) {
    return {Datum::Tag::id_of_object, thread
                                          .add({.kind = Object::Kind::thread,
                                                .type = &vm.classes.load(kThreadClass),
                                                .word = word})
                                          .bits};
  }
  if (word == kUnknownWord) return kUnknown;
  switch (field.kind()) {
    case 'B': return Datum::of(static_cast<std::int8_t>(word));
    case 'S': return Datum::of(static_cast<std::int16_t>(word));
    case 'F':
    case 'I': return Datum::of(static_cast<std::int32_t>(word));
    case 'J': return instant_in(word).value_or(Datum::of(static_cast<std::int64_t>(word)));
    default: return Datum::of(static_cast<std::int64_t>(word));
  }
}

bool Interpreter::is_under_construction(Datum reference) const {
  return std::ranges::any_of(thread.frames, [&](const Frame& each) {
    return each.method->name == "<init>" && thread.resolved(thread.slots[each.base]) == reference;
  });
}

/// Nobody can tell which array a String has, so equal ones share one.
void Interpreter::freeze_text(Object& string) {
  Datum& value = string.fields[string.type->find_field("value")->slot];
  const Object* array = own(value);
  if (array == nullptr) return;
  std::vector<Word> cells;
  cells.reserve(array->fields.size());
  for (const Datum unit : array->fields) {
    cells.push_back(
        cut(static_cast<Word>(number(unit, "a character")), unit, &array->type->element(0)));
  }
  value = Datum::of(vm.heap.intern(*array->type, cells));
}

/// Each comes after one that refers to it.
std::vector<std::size_t> Interpreter::reachable_own(Datum reference) {
  std::vector<std::size_t> found = {static_cast<std::size_t>(reference.bits)};
  std::vector<bool> is_found(thread.objects.size());
  is_found[found[0]] = true;
  for (std::size_t done = 0; done < found.size(); ++done) {
    Object& object = thread.objects[found[done]];
    if (object.type->name == kStringClass) freeze_text(object);
    if (std::ranges::count(thread.holds, reference_to(found[done]), &Hold::monitor) != 0 &&
        (solo == nullptr || in_prelude())) {
      object.fields[kMonitorSlot] = {Datum::Tag::self};
    }
    for (const Datum datum : object.fields) {
      const auto index = static_cast<std::size_t>(datum.bits);
      if (own(datum) == nullptr || is_found[index]) continue;
      is_found[index] = true;
      found.push_back(index);
    }
  }
  return found;
}

void Interpreter::make_initial(Datum reference, const std::string& name) {
  std::vector<std::pair<InitialObject*, std::vector<Datum>>> made;
  for (const std::size_t index : reachable_own(reference)) {
    Object& object = thread.objects[index];
    InitialObject& initial = vm.heap.make(*object.type, object.fields.size());
    if (object.hash != 0) initial.hash = object.hash;
    initial.name = object.name;
    initial.maker = solo->initialising;
    made.emplace_back(&initial, std::move(object.fields));
    object = {.kind = Object::Kind::alias, .fields = {Datum::of(initial)}};
  }
  if (!name.empty()) made[0].first->name = name;
  for (auto& [initial, fields] : made) {
    if (initial->name.empty())
      initial->name = fmt::format("{}#{}", initial->type->simple_name, ++initial->type->namesakes);
    for (Slot slot = 0; slot < fields.size(); ++slot) {
      const Datum datum = thread.resolved(fields[slot]);
      if (datum.is_zero()) continue;
      const Field* field = field_at(*initial->type, slot);
      if (field != nullptr && field->cell.bytes < sizeof(Word))
        number(datum, "a variable's first value");
      initial->cells[slot] = cut(word_of(datum), datum, field);
      // A path is of use only if it begins with one of the user's names.
      if (datum.tag == Datum::Tag::initial && datum.initial().name.empty() &&
          (initial->type->is_users || initial->name.find('#') == std::string::npos ||
           datum.initial().type->extends(kOwnableClass)))
        datum.initial().name = member_name(initial->name, *field);
    }
  }
  for (const auto& [initial, fields] : made) vm.heap.name_by_value(*initial);
}

void Interpreter::begin_publishing(Datum reference) {
  const std::vector<std::size_t> all = reachable_own(reference);
  for (const std::size_t index : all) {
    const std::size_t slots = thread.objects[index].fields.size();
    if (slots * sizeof(Word) > kNodeByteLimit)
      throw Unfollowable(
          fmt::format("a thread shares an array of {} elements: make it before any thread starts",
                      slots - kFirstSlot));
  }
  for (const std::size_t index : all) {
    Object& object = thread.objects[index];
    Shape shape{object.type, object.fields.size() - kFirstSlot, object.hash,
                !is_under_construction(reference_to(index))};
    for (const Field* field : object.type->slots) {
      if (field == nullptr || !field->is_final() || !shape.is_sealed) continue;
      const Datum datum = thread.resolved(object.fields[field->slot]);
      if (datum.is_number() || (datum.tag == Datum::Tag::initial && !datum.initial().thread)) {
        shape.constants[field->slot] = cut(word_of(datum), datum, field);
        object.fields[field->slot] = {};
      }
    }
    object.shape = &vm.heap.intern(std::move(shape));
    object.fields[kShapeSlot] = Datum::of(reinterpret_cast<std::int64_t>(object.shape));
    object.kind = Object::Kind::publishing;
  }
  std::optional<Word> no_answer;
  go_on_publishing(no_answer);
}

/// Nobody else can reach these nodes yet, so no switch need come between the ops.
void Interpreter::go_on_publishing(std::optional<Word>& answer) {
  static constexpr CellType kNewNode{
      .shape = CellType::Shape::node, .bytes = sizeof(Word), .opaque = true};
  const auto is_publishing = [](const Object& object) {
    return object.kind == Object::Kind::publishing;
  };
  for (Object& object : thread.objects) {
    if (is_publishing(object) && object.word == kAwaited)
      object.word = std::exchange(answer, std::nullopt).value_or(0);
  }
  for (Object& object : thread.objects) {
    if (!is_publishing(object) || object.word != 0) continue;
    object.word = kAwaited;
    suspend(Request::Kind::op, {.kind = OpKind::allocate,
                                .ghost = Ghost::glued,
                                .type = &kNewNode,
                                .object = &object.type->node_type});
  }
  for (Object& object : thread.objects) {
    if (!is_publishing(object)) continue;
    for (Slot slot = 0; slot < object.fields.size(); ++slot) {
      const Datum datum = std::exchange(object.fields[slot], {});
      if (datum.is_zero()) continue;
      const Field* field = field_at(*object.type, slot);
      suspend(Request::Kind::bare_op, {.kind = OpKind::store,
                                       .ghost = Ghost::glued,
                                       .cell = object.word + slot * sizeof(Word),
                                       .type = field != nullptr     ? &field->cell
                                               : slot == kShapeSlot ? &object.type->shape_cell
                                                                    : &monitor_field().cell,
                                       .operand = cut(word_of(datum), datum, field)});
    }
    object.kind = Object::Kind::node;
    object.fields.clear();
  }
}

}  // namespace aqs::check::jvm
