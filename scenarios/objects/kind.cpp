#include "scenarios/objects/kind.hpp"

#include <algorithm>
#include <array>

#include "object_kinds.inc"

namespace aqs::check {

#define AQS_DECLARE(name)   \
  namespace kinds::name {   \
  const ObjectKind& kind(); \
  }
AQS_FOR_EACH_KIND(AQS_DECLARE)

std::span<const ObjectKind* const> object_kinds() {
#define AQS_LIST(name) &kinds::name::kind(),
  static const std::array all{AQS_FOR_EACH_KIND(AQS_LIST)};
  return all;
}

const ObjectKind* find_object_kind(std::string_view keyword) {
  const auto found = std::ranges::find(object_kinds(), keyword, &ObjectKind::keyword);
  return found != object_kinds().end() ? *found : nullptr;
}

bool ObjectKind::takes(ObjectParameter::Type type) const {
  return std::ranges::count(parameters, type, &ObjectParameter::type) != 0;
}

const MethodInfo* ObjectKind::find_method(std::string_view name) const {
  const auto found = std::ranges::find(methods, name, &MethodInfo::name);
  return found != methods.end() ? &*found : nullptr;
}

}  // namespace aqs::check
