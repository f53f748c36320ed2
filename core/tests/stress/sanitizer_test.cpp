// What the sanitizers report of programs on the library, and what they must not.

#include <pthread.h>

#include <cstdlib>
#include <memory>
#include <mutex>
#include <shared_mutex>

#include "core/tests/support.hpp"

namespace aqs::testing {
namespace {

/// Runs them one after the other, on threads that nothing but the library can order.
void in_turn(const std::function<void()>& first, const std::function<void()>& second) {
  std::atomic<bool> done = false;
  const std::jthread later([&] {
    wait_until([&] { return done.load(std::memory_order_relaxed); });
    second();
  });
  on_another_thread(first);
  done.store(true, std::memory_order_relaxed);
}

TEST(Sanitizers, AReaderIsOrderedWithWritersAndWithTheDestructor) {
  auto lock = std::make_unique<ReentrantReadWriteLock>();
  int value = 0;
  const auto read = [&](int expected) {
    return [&, expected] {
      const std::shared_lock guard(*lock);
      EXPECT_EQ(value, expected);
    };
  };
  const auto write_and_downgrade = [&] {
    lock->lock();
    ++value;
    const std::shared_lock guard(*lock);
    lock->unlock();
  };
  in_turn(read(0), write_and_downgrade);
  in_turn(write_and_downgrade, read(2));
  in_turn([&guarded = *lock] { const std::shared_lock guard(guarded); },
          [&] {
            read(2)();
            lock.reset();
          });
}

TEST(Sanitizers, ACancelledWaiterLeavesADestroyedConditionAlone) {
  ReentrantLock lock;
  auto condition = std::make_unique<Condition>(lock);
  std::atomic<pthread_t> handle;
  const Blocked<RealLayer> waiter([&] {
    handle = pthread_self();
    const std::lock_guard guard(lock);
    condition->wait();
  });
  const std::lock_guard guard(lock);
  condition->notify_all();
  condition.reset();
  EXPECT_EQ(pthread_cancel(handle), 0);
}

#ifdef AQS_THREAD_SANITIZER
TEST(ThreadSanitizer, ReportsLocksTakenInOppositeOrders) {
  const auto invert = [] {
    ReentrantLock first;
    ReentrantReadWriteLock second;
    const auto nest = [](auto& outer, auto& inner) {
      const std::lock_guard one(outer);
      const std::lock_guard two(inner);
    };
    nest(first, second);
    nest(second, first);
    std::exit(0);
  };
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_DEATH(invert(), "lock-order-inversion");
}

/// The second thread inherits the first one's records, which must not order them either.
TEST(ThreadSanitizer, ReportsWritesUnderAReadLockAndUnderDifferentLocks) {
  const auto race = [](bool same_lock) {
    ReentrantReadWriteLock one;
    ReentrantReadWriteLock other;
    int counter = 0;
    const auto write_under = [&counter](ReentrantReadWriteLock& lock) {
      return [&] {
        for (int i = 0; i < 2; ++i) {
          const std::shared_lock guard(lock);
          ++counter;
        }
      };
    };
    in_turn(write_under(one), write_under(same_lock ? one : other));
    std::exit(0);
  };
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_DEATH(race(true), "data race");
  EXPECT_DEATH(race(false), "data race");
}
#endif

}  // namespace
}  // namespace aqs::testing
