#include "scenarios/objects/library_object.hpp"

namespace aqs::check::kinds::latch {
namespace {

using T = BasicCountDownLatch<CheckingLayer>;

constexpr std::array kParameters = {ObjectParameter{.description = "a latch's count", .least = 0}};
constexpr auto kMethods = std::array{
    method<T>("count_down", CallKind::release, kCountDown, [](T& l) { l.count_down(); }),
    method<T>("wait", CallKind::interruptible, kAwait, [](T& l) { l.wait(); }),
    method<T>("wait_for", CallKind::timed, kAwait, [](T& l) { return l.wait_for(kWhile); }),
    method<T>("wait_until", CallKind::timed, kAwait, [](T& l) { return l.wait_until(kMoment); }),
    method<T>("count", CallKind::query, kState, [](T& l) { return l.count(); })};

std::unique_ptr<Object> make(const ObjectSetup& setup) {
  return std::make_unique<SpecifiedObject<T>>(setup.arguments[0]);
}

}  // namespace

const ObjectKind& kind() {
  static constexpr ObjectKind kKind{
      .keyword = "latch", .parameters = kParameters, .methods = kMethods, .make = make};
  return kKind;
}

}  // namespace aqs::check::kinds::latch
