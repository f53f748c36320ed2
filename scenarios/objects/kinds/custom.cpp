// Objects of users' classes. Nothing is known of what their state means, so no specification of
// ours applies.

#include <array>
#include <stdexcept>
#include <string>

#include "reports/text/phrases.hpp"
#include "scenarios/objects/custom_object.hpp"
#include "scenarios/objects/kind.hpp"

namespace aqs::check::kinds::custom {
namespace {

std::unique_ptr<Object> make_condition(const ObjectSetup& setup) {
  const CustomClass* type = setup.lock->custom_class()->condition();
  if (type != nullptr)
    return std::make_unique<CustomObject>(*type, std::vector<Value>(), setup.lock);
  throw std::runtime_error(
      "a condition needs the hooks try_acquire, try_release and is_held_exclusively, and the class "
      "of this object lacks one");
}

const ObjectKind& condition_kind() {
  static constexpr std::array kLock = {ObjectParameter{ObjectParameter::Type::lock}};
  static constexpr ObjectKind kKind{
      .keyword = "condition", .parameters = kLock, .make = make_condition};
  return kKind;
}

constexpr std::array kParameters = {ObjectParameter{ObjectParameter::Type::user_class}};

std::unique_ptr<Object> make(const ObjectSetup& setup) {
  if (setup.classes == nullptr) {
    throw std::runtime_error("name the header of class " + quote(setup.class_name) +
                             " with --with HEADER");
  }
  return std::make_unique<CustomObject>(
      setup.classes->find(setup.class_name, setup.class_arguments.size(), setup.methods),
      setup.class_arguments);
}

}  // namespace

const ObjectKind& kind() {
  static constexpr ObjectKind kKind{
      .keyword = "custom", .parameters = kParameters, .make = make, .condition = condition_kind};
  return kKind;
}

}  // namespace aqs::check::kinds::custom
