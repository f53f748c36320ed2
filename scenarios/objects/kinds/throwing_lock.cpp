#include <stdexcept>

#include "scenarios/objects/library_object.hpp"

namespace aqs::check::kinds::throwing_lock {
namespace {

/// A plain mutex whose hook throws on request, as none of the library's own hooks does in a queue.
class ThrowingLock : public Synchronizer<ThrowingLock, CheckingLayer> {
 public:
  static constexpr int kTake = 1;
  static constexpr int kThrow = 2;

  bool try_acquire(int request) {
    if (request == kTake) return compare_and_set_state(0, 1);
    if (state() == 0) throw std::runtime_error("the hook throws");
    return false;
  }

  bool try_release(int /*unused*/) {
    set_state(0);
    return true;
  }
};

using T = ThrowingLock;

constexpr auto kMethods = std::array{
    method<T>("lock", CallKind::action, kUnspecified, [](T& t) { t.acquire(T::kTake); }),
    method<T>("lock_and_throw", CallKind::throwing, kMayThrow, [](T& t) { t.acquire(T::kThrow); }),
    method<T>("unlock", CallKind::release, kUnspecified, [](T& t) { t.release(T::kTake); })};

std::unique_ptr<Object> make(const ObjectSetup& /*setup*/) {
  return std::make_unique<ObjectOf<T>>();
}

}  // namespace

const ObjectKind& kind() {
  static constexpr ObjectKind kKind{.keyword = "throwing_lock", .methods = kMethods, .make = make};
  return kKind;
}

}  // namespace aqs::check::kinds::throwing_lock
