// Unsafe and VarHandle, whose methods are alike enough to be known by their names.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "checker/frontends/jvm/machine/interpreter.hpp"
#include "checker/frontends/jvm/machine/natives.hpp"

namespace aqs::check::jvm {
namespace {

/// Above the offset of any array's element.
constexpr std::int64_t kFirstFieldOffset = std::int64_t{1} << 30;

struct Verb {
  std::string_view prefix;
  OpKind kind;
  bool returns_whether = false;
};

/// No prefix comes after a shorter one that begins it.
constexpr std::array<Verb, 12> kVerbs = {{{"compareAndSet", OpKind::compare_exchange, true},
                                          {"compareAndSwap", OpKind::compare_exchange, true},
                                          {"weakCompareAndSet", OpKind::compare_exchange, true},
                                          {"compareAndExchange", OpKind::compare_exchange},
                                          {"getAndSet", OpKind::exchange},
                                          {"getAndAdd", OpKind::add},
                                          {"getAndBitwiseAnd", OpKind::bit_and},
                                          {"getAndBitwiseOr", OpKind::bit_or},
                                          {"getAndBitwiseXor", OpKind::bit_xor},
                                          {"get", OpKind::load},
                                          {"put", OpKind::store},
                                          {"set", OpKind::store}}};

const Verb* verb_of(std::string_view name) {
  const auto* found =
      std::ranges::find_if(kVerbs, [&](const Verb& verb) { return name.starts_with(verb.prefix); });
  return found != kVerbs.end() ? &*found : nullptr;
}

bool is_volatile_mode(std::string_view name, const Verb& verb) {
  if (verb.kind <= OpKind::store) return name.ends_with("Volatile");
  return !name.ends_with("Acquire") && !name.ends_with("Release") && !name.ends_with("Plain");
}

/// `values` are the expected one, if any, and then the new one.
Datum use(Interpreter& machine, std::string_view name, Datum object, const Field& field,
          Arguments values) {
  const Verb& verb = *verb_of(name);
  if (verb.kind == OpKind::add && (field.kind() == 'F' || field.kind() == 'D'))
    throw Unfollowable("the checker cannot follow an atomic addition of floating-point numbers");
  if (name.starts_with("weak") && machine.site().function == machine.users_site().function)
    machine.vm.assumptions.insert("a weak compare-and-set never fails spuriously");
  if (field.access.has(Access::kStatic)) {
    if (!machine.pending_initialisation(*field.owner).is_zero())
      throw Unfollowable(fmt::format("{} is used through a handle before it is initialised",
                                     field.owner->java_name));
    object = machine.statics_of(field);
  }
  const Interpreter::Found found =
      machine.access(object, field,
                     {.kind = verb.kind,
                      .operand = values.empty() ? Datum() : values.back(),
                      .expected = verb.kind == OpKind::compare_exchange ? values.front() : Datum(),
                      .is_plain = !is_volatile_mode(name, verb) && machine.runs_watched_code()});
  return verb.returns_whether ? Datum::of(found.swapped ? 1 : 0) : found.value;
}

const Field* field_at_offset(Interpreter& machine, std::int64_t offset) {
  const auto index = static_cast<std::size_t>(offset - kFirstFieldOffset);
  return index < machine.vm.fields.size() ? machine.vm.fields[index] : nullptr;
}

/// One for each parameter.
std::vector<Datum> without_gaps(const Signature& signature, Arguments slots) {
  std::vector<Datum> values;
  for (std::size_t at = 0; const std::string& parameter : signature.parameters) {
    values.push_back(slots[at]);
    at += slots_of(parameter);
  }
  return values;
}

char kind_of(std::string_view descriptor) { return descriptor[0] == '[' ? 'L' : descriptor[0]; }

/// The JDK's string builders write two or more bytes at once.
Datum use_bytes(Interpreter& machine, Object& array, std::int64_t index, char kind,
                Arguments values) {
  const std::int64_t count = kind == 'J' ? 8 : kind == 'I' ? 4 : 2;
  const auto first = static_cast<std::size_t>(kFirstSlot + index);
  if (first + static_cast<std::size_t>(count) > array.fields.size())
    throw Unfollowable("Unsafe is used beyond an array");
  std::uint64_t word = 0;
  for (unsigned shift = 0;
       Datum & byte : std::span(array.fields).subspan(first, static_cast<std::size_t>(count))) {
    if (!values.empty())
      byte = Datum::of(static_cast<std::int8_t>(machine.number(values[0], "a byte") >> shift));
    word |= std::uint64_t{static_cast<std::uint8_t>(byte.bits)} << shift;
    shift += 8;
  }
  return Datum::of(kind == 'I'   ? static_cast<std::int32_t>(word)
                   : kind == 'S' ? static_cast<std::int16_t>(word)
                                 : static_cast<std::int64_t>(word));
}

}  // namespace

std::int64_t offset_of(Interpreter& machine, const Field& field) {
  std::vector<const Field*>& fields = machine.vm.fields;
  auto known = std::ranges::find(fields, &field);
  if (known == fields.end()) known = fields.insert(known, &field);
  return kFirstFieldOffset + (known - fields.begin());
}

bool is_unsafe_access(const Method& method) {
  return (method.owner->name.ends_with("/Unsafe") || method.owner->name == kMachineClass) &&
         method.info->descriptor.starts_with("(Ljava/lang/Object;J") &&
         !method.name.starts_with("set") && verb_of(method.name) != nullptr;
}

Datum use_unsafe(Interpreter& machine, const Method& method, Arguments arguments) {
  const std::vector<Datum> all =
      without_gaps(method.signature, arguments.subspan(method.is(Access::kStatic) ? 0 : 1));
  const Arguments values = std::span(all).subspan(2);
  const std::int64_t offset = machine.number(all[1], "an offset");
  const char kind =
      kind_of(values.empty() ? method.signature.result : method.signature.parameters.back());
  const Field* field = field_at_offset(machine, offset);
  if (field == nullptr) {
    if (all[0].is_zero()) throw Unfollowable("the checker cannot follow memory outside the heap");
    const std::int64_t scale = machine.element_of(all[0], 0).cell.bytes;
    field = &machine.element_of(all[0], (offset - kArrayBaseOffset) / scale);
    Object* array = machine.own(all[0]);
    if (array != nullptr && field->kind() == 'B' &&
        std::string_view("CSIJ").find(kind) != std::string_view::npos &&
        verb_of(method.name)->kind <= OpKind::store && values.size() < 2) {
      return use_bytes(machine, *array, offset - kArrayBaseOffset, kind, values);
    }
  }
  if (field->kind() != kind)
    throw Unfollowable(fmt::format("Unsafe.{} is used on {}{}, which has another type", method.name,
                                   field->declarer, field->name));
  return use(machine, method.name, all[0], *field, values);
}

bool is_var_handle_access(const Constant& method) {
  return method.owner == "java/lang/invoke/VarHandle" && verb_of(method.name) != nullptr &&
         method.name != "getClass";
}

Datum use_var_handle(Interpreter& machine, std::string_view name, const Signature& signature,
                     Arguments arguments) {
  const std::vector<Datum> all = without_gaps(signature, arguments.subspan(1));
  const Field* field = field_at_offset(
      machine, machine.get(arguments[0], "java/lang/invoke/VarHandle", "offset").bits);
  const std::size_t coordinates = field == nullptr ? 2 : field->access.has(Access::kStatic) ? 0 : 1;
  const Verb& verb = *verb_of(name);
  const auto mismatch = [&] {
    return Unfollowable(fmt::format(
        "the checker cannot follow VarHandle.{} with these types, which need converting", name));
  };
  if (all.size() != coordinates + (verb.kind == OpKind::load               ? 0
                                   : verb.kind == OpKind::compare_exchange ? 2
                                                                           : 1))
    throw mismatch();
  if (field == nullptr)
    field = &machine.element_of(all[0], machine.number(all[1], "an array's index"));
  // An integer is kept sign-extended, so it widens to another as it is.
  const auto widens = [](char from, char to) {
    return from == to || (std::string_view("BSCI").find(from) != std::string_view::npos &&
                          (to == 'I' || to == 'J'));
  };
  for (std::size_t at = coordinates; at < all.size(); ++at) {
    if (!widens(kind_of(signature.parameters[at]), field->kind())) throw mismatch();
  }
  const char result = kind_of(signature.result);
  if (result != 'V' && !verb.returns_whether && !widens(field->kind(), result)) throw mismatch();
  return use(machine, name, coordinates != 0 ? all[0] : Datum(), *field,
             std::span(all).subspan(coordinates));
}

}  // namespace aqs::check::jvm
