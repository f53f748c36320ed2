#include "scenarios/objects/variable.hpp"

namespace aqs::check::kinds::plain {
namespace {

constexpr std::array kMethods = {
    access_method<OpKind::read>("load", Takes::nothing, Returns::number),
    access_method<OpKind::write>("store", Takes::number, Returns::nothing)};

std::unique_ptr<Object> make(const ObjectSetup& setup) {
  return std::make_unique<Variable>(setup, OpKind::read);
}

}  // namespace

const ObjectKind& kind() {
  static constexpr ObjectKind kKind{.keyword = "int",
                                    .parameters = kInitialValue,
                                    .methods = kMethods,
                                    .make = make,
                                    .is_variable = true};
  return kKind;
}

}  // namespace aqs::check::kinds::plain
