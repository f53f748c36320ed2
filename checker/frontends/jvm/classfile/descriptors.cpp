#include "checker/frontends/jvm/classfile/descriptors.hpp"

#include <algorithm>

#include "checker/frontends/jvm/classfile/class_file.hpp"

namespace aqs::check::jvm {
namespace {

constexpr std::size_t kMaxDimensions = 255;
constexpr std::size_t kMaxParameterSlots = 255;

/// Removes one type from the front of `text`, going only by its outline.
std::string_view take_type(std::string_view& text) {
  std::size_t last = text.find_first_not_of('[');
  if (last != std::string_view::npos && text[last] == 'L') last = text.find(';', last);
  const std::string_view type = last == std::string_view::npos ? text : text.substr(0, last + 1);
  text.remove_prefix(type.size());
  return type;
}

/// Visits each parameter, and returns the result.
template <class Visit>
std::string_view split_descriptor(std::string_view descriptor, const Visit& visit) {
  if (!descriptor.starts_with('(')) return {};
  descriptor.remove_prefix(1);
  while (!descriptor.empty() && descriptor.front() != ')') visit(take_type(descriptor));
  return descriptor.empty() ? descriptor : descriptor.substr(1);
}

}  // namespace

bool is_class_name(std::string_view name) {
  char previous = '/';
  for (const char next : name) {
    if (next == '.' || next == ';' || next == '[' || next == '\0') return false;
    if (next == '/' && previous == '/') return false;
    previous = next;
  }
  return previous != '/';
}

bool is_field_name(std::string_view name) {
  return !name.empty() && std::ranges::none_of(name, [](char c) {
    return c == '.' || c == ';' || c == '[' || c == '/';
  });
}

bool is_method_name(std::string_view name) {
  if (name == "<init>" || name == "<clinit>") return true;
  return is_field_name(name) && name.find_first_of("<>") == std::string_view::npos;
}

bool is_field_descriptor(std::string_view descriptor) {
  const std::size_t dimensions = descriptor.find_first_not_of('[');
  if (dimensions > kMaxDimensions) return false;
  const std::string_view element = descriptor.substr(dimensions);
  if (element.size() == 1) return element.find_first_of("BCDFIJSZ") == 0;
  return element.front() == 'L' && element.back() == ';' &&
         is_class_name(element.substr(1, element.size() - 2));
}

bool is_method_descriptor(std::string_view descriptor) {
  bool sound = true;
  std::size_t slots = 0;
  const std::string_view result = split_descriptor(descriptor, [&](std::string_view type) {
    sound = sound && is_field_descriptor(type);
    slots += slots_of(type);
  });
  return sound && slots <= kMaxParameterSlots && (result == "V" || is_field_descriptor(result));
}

CallSlots call_slots(std::string_view descriptor) {
  std::size_t parameters = 0;
  const std::string_view result =
      split_descriptor(descriptor, [&](std::string_view type) { parameters += slots_of(type); });
  return {parameters, slots_of(result)};
}

Signature Signature::of(std::string_view descriptor) {
  Signature signature;
  signature.result = split_descriptor(
      descriptor, [&](std::string_view type) { signature.parameters.emplace_back(type); });
  return signature;
}

std::size_t Signature::parameter_slots() const {
  std::size_t slots = 0;
  for (const std::string& parameter : parameters) slots += slots_of(parameter);
  return slots;
}

std::size_t slots_of(std::string_view descriptor) {
  if (descriptor == "V") return 0;
  return descriptor == "J" || descriptor == "D" ? 2 : 1;
}

}  // namespace aqs::check::jvm
