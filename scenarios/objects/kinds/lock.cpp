#include "scenarios/objects/exclusive_lock.hpp"

namespace aqs::check::kinds::lock {
namespace {

using T = BasicReentrantLock<CheckingLayer>;

constexpr std::array kParameters = {kFairness};
constexpr auto kMethods = all_of(exclusive_methods<T>(kLock, kIsLocked), queue_queries<T>());

}  // namespace

const ObjectKind& kind() {
  static constexpr ObjectKind kKind{.keyword = "lock",
                                    .parameters = kParameters,
                                    .methods = kMethods,
                                    .make = LockObject<T>::make,
                                    .condition = condition::kind};
  return kKind;
}

}  // namespace aqs::check::kinds::lock
