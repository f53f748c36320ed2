#include "scenarios/objects/builtin_objects.hpp"

#include "scenarios/objects/make_object.hpp"

namespace aqs::check {
namespace {

template <class T, class... Arguments>
std::unique_ptr<Object> make(Arguments... arguments) {
  return std::make_unique<ObjectOf<T>>([=](T* place) { std::construct_at(place, arguments...); });
}

template <class Lock>
std::unique_ptr<Object> make_condition(const Object* lock) {
  return std::make_unique<ObjectOf<CheckedCondition>>(
      [lock](CheckedCondition* place) { std::construct_at(place, lock->as<Lock>()); });
}

std::unique_ptr<Object> make_barrier(int parties, const Routine* action) {
  return std::make_unique<BarrierObject>(parties, [=](CheckedBarrier* place) {
    // One pointer fits inside a std::function, so a barrier that is never destroyed leaks nothing.
    std::function<void()> run;
    if (action != nullptr) run = [action] { interpret(*action); };
    std::construct_at(place, parties, std::move(run));
  });
}

}  // namespace

std::unique_ptr<Object> make_builtin(const ObjectDeclaration& declaration, ObjectType lock_type,
                                     const Object* lock, const Routine* action) {
  const Fairness fairness = declaration.fair ? Fairness::fair : Fairness::non_fair;
  switch (declaration.type) {
    case ObjectType::lock: return make<CheckedLock>(fairness);
    case ObjectType::rwlock: return make<CheckedReadWriteLock>(fairness);
    case ObjectType::semaphore: return make<CheckedSemaphore>(declaration.arguments[0], fairness);
    case ObjectType::latch: return make<CheckedLatch>(declaration.arguments[0]);
    case ObjectType::barrier: return make_barrier(declaration.arguments[0], action);
    case ObjectType::condition:
      return lock_type == ObjectType::lock ? make_condition<CheckedLock>(lock)
                                           : make_condition<CheckedReadWriteLock>(lock);
    default: return make<ThrowingLock>();
  }
}

}  // namespace aqs::check
