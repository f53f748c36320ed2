#include "scenarios/objects/variable.hpp"

namespace aqs::check::kinds::atomic {
namespace {

constexpr std::array kMethods = {
    access_method<OpKind::load>("load", Takes::nothing, Returns::number),
    access_method<OpKind::store>("store", Takes::number, Returns::nothing),
    access_method<OpKind::exchange>("exchange", Takes::number, Returns::number),
    access_method<OpKind::add>("fetch_add", Takes::number, Returns::number),
    access_method<OpKind::compare_exchange>("compare_and_set", Takes::two_numbers, Returns::truth)};

std::unique_ptr<Object> make(const ObjectSetup& setup) {
  return std::make_unique<Variable>(setup, OpKind::load);
}

}  // namespace

const ObjectKind& kind() {
  static constexpr ObjectKind kKind{.keyword = "atomic",
                                    .parameters = kInitialValue,
                                    .methods = kMethods,
                                    .make = make,
                                    .is_variable = true};
  return kKind;
}

}  // namespace aqs::check::kinds::atomic
