#include "checker/frontends/jvm/machine/classes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "checker/frontends/jvm/machine/heap.hpp"

namespace aqs::check::jvm {
namespace {

std::string_view package_of(const Class& type) {
  const std::size_t slash = type.name.rfind('/');
  return std::string_view(type.name).substr(0, slash == std::string::npos ? 0 : slash);
}

Method* declared_in(Class& type, std::string_view name, std::string_view descriptor) {
  for (Method& method : type.methods) {
    if (method.name == name && method.info->descriptor == descriptor) return &method;
  }
  return nullptr;
}

/// Of the interfaces' methods, one that no other overrides, and has code if any such does.
Method* most_specific(Class& type, std::string_view name, std::string_view descriptor) {
  std::vector<Method*> candidates;
  for (Class* face : type.interfaces) {
    Method* method = declared_in(*face, name, descriptor);
    if (method != nullptr && !method->is(Access::kPrivate | Access::kStatic))
      candidates.push_back(method);
  }
  Method* best = nullptr;
  for (Method* method : candidates) {
    const bool is_overridden = std::ranges::any_of(candidates, [&](const Method* other) {
      return other != method && other->owner->is_subtype_of(*method->owner);
    });
    if (!is_overridden && (best == nullptr || best->is(Access::kAbstract))) best = method;
  }
  return best;
}

}  // namespace

bool Class::is_subtype_of(const Class& other) const {
  if (other.is_interface() && std::ranges::count(interfaces, &other) != 0) return true;
  if (component != nullptr && other.component != nullptr)
    return component->is_subtype_of(*other.component);
  for (const Class* type = this; type != nullptr; type = type->super) {
    if (type == &other) return true;
  }
  return false;
}

bool Class::extends(std::string_view other) const {
  return name == other || std::ranges::count(interfaces, other, &Class::name) != 0 ||
         (super != nullptr && super->extends(other));
}

Field* Class::find_field(std::string_view field) {
  const auto own = [&](Class& type) {
    const auto found = std::ranges::find(type.fields, field, &Field::name);
    return found != type.fields.end() ? &*found : nullptr;
  };
  if (Field* found = own(*this)) return found;
  for (Class* face : interfaces) {
    if (super != nullptr && super->is_subtype_of(*face)) continue;
    if (Field* found = own(*face)) return found;
  }
  return super != nullptr ? super->find_field(field) : nullptr;
}

Method* Class::find_method(std::string_view method, std::string_view descriptor) {
  for (Class* type = this; type != nullptr; type = type->super) {
    if (Method* found = declared_in(*type, method, descriptor)) return found;
    if (method.starts_with('<')) return nullptr;
  }
  return most_specific(*this, method, descriptor);
}

Method* Class::select(Method& declared) {
  const auto [entry, is_new] = overrides.try_emplace(&declared);
  if (!is_new) return entry->second;
  const std::string& descriptor = declared.info->descriptor;
  // One that only its package can see is overridden from outside only by way of a wider one.
  std::vector<Class*> line;
  for (Class* type = this; type != nullptr; type = type->super) line.insert(line.begin(), type);
  bool is_wide = declared.is(Access::kPublic | Access::kProtected);
  Method* chosen = nullptr;
  for (Class* type : line) {
    Method* own = declared_in(*type, declared.name, descriptor);
    if (own == nullptr || own->is(Access::kPrivate | Access::kStatic)) continue;
    if (!is_wide && (!type->is_subtype_of(*declared.owner) ||
                     package_of(*type) != package_of(*declared.owner))) {
      continue;
    }
    chosen = own;
    is_wide |= own->is(Access::kPublic | Access::kProtected);
  }
  if (chosen == nullptr) chosen = most_specific(*this, declared.name, descriptor);
  return entry->second = chosen != nullptr && !chosen->is(Access::kAbstract) ? chosen : nullptr;
}

const Field& Class::element(std::size_t index) {
  const auto slot = static_cast<Slot>(kFirstSlot + index);
  const auto [entry, is_new] = elements.try_emplace(slot);
  Field& field = entry->second;
  if (is_new) {
    field = {.owner = this,
             .name = fmt::format("[{}]", index),
             .descriptor = name.substr(1),
             .slot = slot,
             .is_watched = true,
             .declarer = component->simple_name,
             .declared_type = component};
    describe(field);
  }
  return field;
}

std::string member_name(const std::string& object, const Field& field) {
  return object + (field.name.starts_with('[') ? "" : ".") + field.name;
}

void describe(Field& field) {
  using Shape = CellType::Shape;
  CellType& cell = field.cell;
  cell = {.name = field.name.c_str(),
          .value_name = name_of_number,
          .opaque = true,
          .declarer = field.declarer.c_str()};
  switch (field.kind()) {
    case 'Z': cell.shape = Shape::boolean; [[fallthrough]];
    case 'B': cell.bytes = 1; break;
    case 'C': cell.shape = Shape::unsigned_integer; [[fallthrough]];
    case 'S': cell.bytes = 2; break;
    case 'L':
      cell.shape = Shape::node;
      cell.value_name = name_of_reference;
      [[fallthrough]];
    case 'J':
    case 'D': cell.bytes = 8; break;
    default: break;
  }
}

}  // namespace aqs::check::jvm
