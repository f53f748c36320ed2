// The part of the Interpreter that makes objects, and finds out what a reference is to.

#include <fmt/format.h>

#include "checker/frontends/jvm/machine/interpreter.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::int64_t kLongestArray = 1 << 20;

}  // namespace

Datum Interpreter::make(Class& type) {
  return thread.add({.type = &type, .fields = std::vector<Datum>(type.slots.size())});
}

Datum Interpreter::make_array(Class& type, std::int64_t length) {
  if (length < 0) raise("negativeSize", {Datum::of(length)});
  if (length > kLongestArray)
    throw Unfollowable(
        fmt::format("an array has {} elements, and the limit is {}", length, kLongestArray));
  return thread.add(
      {.type = &type, .fields = std::vector<Datum>(kFirstSlot + static_cast<std::size_t>(length))});
}

Datum Interpreter::make_string(const std::u16string& text) {
  const InitialObject& model = vm.heap.intern(text);
  const Datum string = make(*model.type);
  for (const Field* field : model.type->slots) {
    if (field != nullptr)
      object_at(string).fields[field->slot] = datum_of(model.cells[field->slot], *field);
  }
  return string;
}

std::u16string Interpreter::text_of(Datum string) {
  Class& type = vm.classes.load(kStringClass);
  const Field* coder = type.find_field("coder");
  const bool is_utf16 = coder != nullptr && !get(string, *coder).is_zero();
  const Datum array = thread.resolved(get(string, *type.find_field("value")));
  if (array.tag == Datum::Tag::initial)
    return text_in(*array.initial().type, array.initial().cells, is_utf16);
  std::vector<Word> cells;
  for (const Datum unit : object_at(array).fields) cells.push_back(static_cast<Word>(unit.bits));
  return text_in(*object_at(array).type, cells, is_utf16);
}

Object* Interpreter::own(Datum reference) {
  const bool is_own =
      reference.tag == Datum::Tag::object && object_at(reference).kind == Object::Kind::own;
  return is_own ? &object_at(reference) : nullptr;
}

/// It is then known whether it is a node or a thread.
Datum Interpreter::classified(Datum reference) {
  if (reference.is_zero()) raise("nullPointer");
  if (!reference.is_reference()) throw Unfollowable("the code uses a number as a reference");
  reference = thread.resolved(reference);
  if (reference.tag == Datum::Tag::object &&
      object_at(reference).kind == Object::Kind::node_or_thread) {
    const std::size_t mark = answered_;
    const bool is_thread =
        ask(Request::Kind::is_thread, {.operand = object_at(reference).word}) != 0;
    object_at(reference).kind = is_thread ? Object::Kind::thread : Object::Kind::node;
    commit(mark, reference);
  }
  return reference;
}

bool Interpreter::is_thread_word(Datum reference) {
  reference = classified(reference);
  if (reference.tag == Datum::Tag::initial) return reference.initial().thread.has_value();
  return reference.tag == Datum::Tag::self || object_at(reference).kind == Object::Kind::thread;
}

const Shape& Interpreter::shape_of(Datum node) {
  if (object_at(node).shape == nullptr) {
    const std::size_t mark = answered_;
    const Word word = ask({.ghost = Ghost::glued,
                           .cell = object_at(node).word,
                           .type = &object_at(node).type->shape_cell});
    object_at(node).shape = reinterpret_cast<const Shape*>(word);
    object_at(node).type = object_at(node).shape->type;
    commit(mark, node);
  }
  return *object_at(node).shape;
}

/// To ask this tells the threads apart, so a search can no longer take one for another.
InitialObject& Interpreter::object_of_thread(Datum reference) {
  if (!vm.runs_program()) return vm.heap.anonymous_thread();
  const bool is_self = reference.tag == Datum::Tag::self;
  if (is_self && thread.own_index) return *vm.threads[*thread.own_index];
  const std::size_t mark = answered_;
  for (InitialObject* candidate : vm.threads) {
    const Op question{.operand = is_self ? self : object_at(reference).word,
                      .expected = thread_word(*candidate->thread)};
    if (ask(Request::Kind::same_referent, question) == 0) continue;
    commit(mark, reference);
    if (is_self) {
      thread.own_index = candidate->thread;
    } else {
      object_at(reference) = {.kind = Object::Kind::alias, .fields = {Datum::of(*candidate)}};
    }
    return *candidate;
  }
  throw Unfollowable("the code uses a thread that does not exist");
}

Datum Interpreter::holder_of(Datum reference, const Class& owner) {
  reference = classified(reference);
  if (reference.tag != Datum::Tag::initial && is_thread_word(reference))
    reference = Datum::of(object_of_thread(reference));
  if (!is_instance(reference, owner))
    throw Unfollowable(
        fmt::format("the code uses a {} as a {}", class_of(reference).java_name, owner.java_name));
  return reference;
}

Class& Interpreter::class_of(Datum reference) {
  reference = classified(reference);
  if (reference.tag == Datum::Tag::initial) return *reference.initial().type;
  if (reference.tag == Datum::Tag::self && thread.own_class != nullptr) return *thread.own_class;
  if (is_thread_word(reference)) return *object_of_thread(reference).type;
  return own(reference) != nullptr ? *object_at(reference).type : *shape_of(reference).type;
}

bool Interpreter::is_instance(Datum reference, const Class& type) {
  reference = thread.resolved(reference);
  if (reference.tag == Datum::Tag::object && object_at(reference).type->is_subtype_of(type))
    return true;
  if (!vm.runs_program() || type.name != kThreadClass)
    return class_of(reference).is_subtype_of(type);
  return is_thread_word(reference) || class_of(reference).is_subtype_of(type);
}

bool Interpreter::is_same(Datum first, Datum second) {
  first = thread.resolved(first);
  second = thread.resolved(second);
  if (first == second) return true;
  const auto may_have_aliases = [&](Datum reference) {
    if (reference.tag == Datum::Tag::initial) return reference.initial().thread.has_value();
    return reference.is_reference() && own(reference) == nullptr;
  };
  if (!may_have_aliases(first) || !may_have_aliases(second)) return false;
  return ask(Request::Kind::same_referent,
             {.operand = word_of(first), .expected = word_of(second)}) != 0;
}

std::size_t Interpreter::length_of(Datum array) {
  if (class_of(array).component == nullptr)
    throw Unfollowable("the code uses an object as an array");
  array = thread.resolved(array);
  if (array.tag == Datum::Tag::initial) return array.initial().cells.size() - kFirstSlot;
  return own(array) != nullptr ? own(array)->fields.size() - kFirstSlot : shape_of(array).length;
}

std::int32_t Interpreter::hash_of(Datum reference) {
  vm.assumptions.insert(
      "an identity hash has one value, which objects that threads make all share");
  reference = holder_of(reference, vm.classes.load(kObjectClass));
  if (reference.tag == Datum::Tag::initial) return reference.initial().hash;
  Object* object = own(reference);
  if (object == nullptr) return shape_of(reference).hash;
  if (object->hash == 0 && solo != nullptr) object->hash = vm.heap.next_hash(*object->type);
  return object->hash;
}

Datum Interpreter::current_thread() {
  if (solo != nullptr && !in_prelude()) {
    if (solo->kind == Solo::Kind::users_initialiser) need_others();
    return Datum::of(vm.heap.anonymous_thread());
  }
  if (solo != nullptr) solo->main_is_known = true;
  const Datum object = thread.roots[ThreadState::own_object];
  return object.is_zero() ? Datum{Datum::Tag::self} : object;
}

}  // namespace aqs::check::jvm
