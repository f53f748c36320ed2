#include "scenarios/objects/library_object.hpp"

namespace aqs::check::kinds::semaphore {
namespace {

using T = BasicSemaphore<CheckingLayer>;

constexpr std::array kParameters = {ObjectParameter{.description = "the number of permits"},
                                    kFairness};
constexpr auto kOwnMethods = std::array{
    method<T>("acquire", CallKind::interruptible, kAcquire, [](T& s, int n) { s.acquire(n); }),
    method<T>("acquire_uninterruptibly", CallKind::action, kAcquire,
              [](T& s, int n) { s.acquire_uninterruptibly(n); }),
    method<T>("try_acquire", CallKind::attempt, kAcquire,
              [](T& s, int n) { return s.try_acquire(n); }),
    method<T>("try_acquire_for", CallKind::timed, kAcquire,
              [](T& s, int n) { return s.try_acquire_for(n, kWhile); }),
    method<T>("try_acquire_until", CallKind::timed, kAcquire,
              [](T& s, int n) { return s.try_acquire_until(n, kMoment); }),
    method<T>("release", CallKind::release, kRelease, [](T& s, int n) { s.release(n); }),
    method<T>("reduce_permits", CallKind::action, kReduce,
              [](T& s, int n) { s.reduce_permits(n); }),
    // It may well take nothing, so a loop that polls with it makes no progress.
    method<T>("drain_permits", CallKind::query, kDrain, [](T& s) { return s.drain_permits(); }),
    method<T>("available_permits", CallKind::query, kState,
              [](T& s) { return s.available_permits(); })};
constexpr auto kMethods = all_of(kOwnMethods, queue_queries<T>());

std::unique_ptr<Object> make(const ObjectSetup& setup) {
  return std::make_unique<SpecifiedObject<T>>(setup.arguments[0], fairness_of(setup));
}

}  // namespace

const ObjectKind& kind() {
  static constexpr ObjectKind kKind{
      .keyword = "semaphore", .parameters = kParameters, .methods = kMethods, .make = make};
  return kKind;
}

}  // namespace aqs::check::kinds::semaphore
