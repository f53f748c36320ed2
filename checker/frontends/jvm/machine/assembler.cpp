#include "checker/frontends/jvm/machine/assembler.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/frontends/jvm/machine/class_loader.hpp"
#include "checker/frontends/jvm/machine/natives.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::uint16_t kSpareStack = 16;

bool is_reference(const std::string& type) { return type.size() > 1; }
std::string name_in(const std::string& type) {
  return type[0] == 'L' ? type.substr(1, type.size() - 2) : type;
}

/// Its place among int, long, float and double.
int rank_of(char kind) { return kind == 'J' ? 1 : kind == 'F' ? 2 : kind == 'D' ? 3 : 0; }

Opcode after(Opcode first, int distance) {
  return static_cast<Opcode>(static_cast<int>(first) + distance);
}

}  // namespace

std::string descriptor_of(const std::string& class_name) {
  return class_name.starts_with('[') ? class_name : "L" + class_name + ";";
}

Assembler::Assembler(std::string name)
    : file_{.origin = name,
            .access = {Access::kFinal | Access::kSynthetic},
            .name = std::move(name),
            .super = kObjectClass,
            .pool = {{}}} {}

void Assembler::begin(std::string name, std::string descriptor, bool is_static) {
  signature_ = Signature::of(descriptor);
  next_parameter_ = 0;
  first_local_ = is_static ? 0 : 1;
  const auto locals = static_cast<std::uint16_t>(signature_.parameter_slots() + first_local_);
  file_.methods.push_back(
      {{static_cast<std::uint16_t>(Access::kPublic | (is_static ? Access::kStatic : 0))},
       std::move(name),
       std::move(descriptor),
       RawCode{static_cast<std::uint16_t>(2 * (locals + file_.fields.size()) + kSpareStack),
               locals}});
}

void Assembler::end() {
  const std::string& result = signature_.result;
  emit(result == "V"          ? Opcode::return_
       : is_reference(result) ? Opcode::areturn
                              : after(Opcode::ireturn, rank_of(result[0])));
}

void Assembler::emit(Opcode opcode) { bytes() += static_cast<char>(opcode); }

void Assembler::emit(Opcode opcode, Constant constant) {
  const std::size_t index = file_.pool.size();
  file_.pool.push_back(std::move(constant));
  emit(opcode);
  bytes() += {static_cast<char>(index >> 8U), static_cast<char>(index)};
}

void Assembler::push_number(std::int64_t number, bool is_long) {
  emit(is_long ? Opcode::ldc2_w : Opcode::ldc_w,
       {.tag = is_long ? Constant::Tag::int64 : Constant::Tag::int32,
        .bits = static_cast<std::uint64_t>(number)});
}

std::string Assembler::load_next() {
  load_parameter(next_parameter_);
  return signature_.parameters[next_parameter_++];
}

void Assembler::load_parameter(std::size_t position) {
  const std::string& type = signature_.parameters.at(position);
  std::size_t local = first_local_;
  for (std::size_t before = 0; before < position; ++before)
    local += slots_of(signature_.parameters[before]);
  emit(is_reference(type) ? Opcode::aload : after(Opcode::iload, rank_of(type[0])));
  bytes() += static_cast<char>(local);
}

void Assembler::load_this() {
  emit(Opcode::aload);
  bytes() += '\0';
}

void Assembler::use_field(Opcode opcode, const std::string& owner, const std::string& name,
                          const std::string& type) {
  emit(opcode, {.tag = Constant::Tag::field, .owner = owner, .name = name, .descriptor = type});
}

void Assembler::invoke(Opcode opcode, const std::string& owner, const std::string& name,
                       const std::string& descriptor) {
  emit(opcode,
       {.tag = Constant::Tag::method, .owner = owner, .name = name, .descriptor = descriptor});
}

void Assembler::make(const std::string& type_name) {
  emit(Opcode::new_, {.tag = Constant::Tag::type, .owner = type_name});
  emit(Opcode::dup);
}

void Assembler::convert(const std::string& from, const std::string& to) {
  if (from == to || from == "V") return;
  if (to == "V") return emit(slots_of(from) == 2 ? Opcode::pop2 : Opcode::pop);
  if (is_reference(from) && is_reference(to)) {
    if (name_in(to) != kObjectClass)
      emit(Opcode::checkcast, {.tag = Constant::Tag::type, .owner = name_in(to)});
  } else if (is_reference(to)) {
    const auto* wanted = std::ranges::find(kPrimitives, name_in(to), &Primitive::box);
    const Primitive& primitive = wanted != std::end(kPrimitives) ? *wanted : primitive_of(from[0]);
    convert(from, {primitive.kind});
    invoke(Opcode::invokestatic, std::string(primitive.box), "valueOf",
           fmt::format("({})L{};", primitive.kind, primitive.box));
  } else if (is_reference(from)) {
    const auto* given = std::ranges::find(kPrimitives, name_in(from), &Primitive::box);
    const Primitive& primitive = given != std::end(kPrimitives) ? *given : primitive_of(to[0]);
    convert(from, descriptor_of(std::string(primitive.box)));
    invoke(Opcode::invokevirtual, std::string(primitive.box),
           fmt::format("{}Value", primitive.name), fmt::format("(){}", primitive.kind));
    convert({primitive.kind}, to);
  } else if (const int source = rank_of(from[0]), target = rank_of(to[0]); source != target) {
    emit(after(Opcode::i2l, 3 * source + target - (target > source ? 1 : 0)));
  }
}

}  // namespace aqs::check::jvm
