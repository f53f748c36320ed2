// Waits that end by an exception from a clock, a predicate or a hook, or by pthread_cancel.

#include <pthread.h>

#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>

#include "core/tests/support.hpp"

namespace aqs::testing {
namespace {

struct Failure {};

/// A clock that stands still, and fails once it has been read `readings_left` times.
struct FailingClock : std::chrono::steady_clock {
  using time_point = std::chrono::time_point<FailingClock>;
  static time_point now() {
    if (readings_left-- > 0) return {};
    before_failing();
    throw Failure();
  }

  static inline thread_local int readings_left = 0;
  static inline thread_local std::function<void()> before_failing = [] {};
};
constexpr FailingClock::time_point kSoon{10us};

/// A thread that is blocked in `wait`.
template <class Layer>
class Victim {
 public:
  explicit Victim(const std::function<void()>& wait)
      : actor_([this, wait] {
          handle_ = pthread_self();
          wait();
          returned_ = true;
        }) {}

  void cancel() { pthread_cancel(handle_); }
  bool returned() {
    actor_.join();
    return returned_;
  }

 private:
  std::atomic<pthread_t> handle_;
  bool returned_ = false;
  Blocked<Layer> actor_;
};

template <class Layer>
struct Unwinding : ::testing::Test {
  BasicReentrantReadWriteLock<Layer> lock{Fairness::fair};
  BasicCondition<Layer> condition{lock};
  BasicSemaphore<Layer> semaphore{0, Fairness::fair};
  BasicCountDownLatch<Layer> latch{1};
  BasicCyclicBarrier<Layer> barrier{2};

  void expect_nobody_waits() {
    EXPECT_FALSE(semaphore.has_queued_threads());
    EXPECT_FALSE(lock.has_queued_threads());
    ASSERT_TRUE(lock.try_lock_for(0s));
    EXPECT_FALSE(condition.has_waiters());
    condition.notify_all();
    EXPECT_FALSE(lock.has_queued_threads());
    lock.unlock();
  }
};
TYPED_TEST_SUITE(Unwinding, Layers);

TYPED_TEST(Unwinding, AClockMayFailAtAnyReadingOfAnyWait) {
  auto& lock = this->lock;
  for (int readings = 0; readings < 6; ++readings) {
    const auto expect_failure = [&](const auto& wait) {
      FailingClock::readings_left = readings;
      EXPECT_THROW((void)wait(), Failure);
    };
    {
      const std::lock_guard outer(lock);
      const std::lock_guard inner(lock);
      expect_failure([&] { return this->condition.wait_until(kSoon); });
      expect_failure([&] { return this->condition.wait_until(kSoon, [] { return false; }); });
      EXPECT_EQ(lock.hold_count(), 2);
      on_another_thread([&] {
        expect_failure([&] { return lock.try_lock_until(kSoon); });
        expect_failure([&] { return lock.try_lock_shared_until(kSoon); });
      });
    }
    expect_failure([&] { return this->semaphore.try_acquire_until(kSoon); });
    expect_failure([&] { return this->latch.wait_until(kSoon); });
    expect_failure([&] { return this->barrier.arrive_and_wait_until(kSoon); });
    EXPECT_TRUE(this->barrier.is_broken());
    this->barrier.reset();
    this->expect_nobody_waits();
  }
}

TYPED_TEST(Unwinding, APredicateThrowsWithTheLockHeld) {
  const std::lock_guard guard(this->lock);
  int calls = 0;
  const auto ready = [&] { return ++calls == 2 ? throw Failure() : false; };
  EXPECT_THROW(this->condition.wait_for(1us, ready), Failure);
  EXPECT_EQ(this->lock.hold_count(), 1);
}

TYPED_TEST(Unwinding, AFailingClockPassesItsNotificationOn) {
  std::optional<Blocked<TypeParam>> second;
  on_another_thread([&] {
    FailingClock::before_failing = [&] {
      second.emplace([&] {
        const std::lock_guard guard(this->lock);
        this->condition.wait();
      });
      on_another_thread([&] {
        const std::lock_guard guard(this->lock);
        this->condition.notify_one();
      });
    };
    const std::lock_guard guard(this->lock);
    EXPECT_THROW(this->condition.wait_until(kSoon), Failure);
  });
  second->join();
  this->expect_nobody_waits();
}

TYPED_TEST(Unwinding, TheFirstFailureIsReportedIfTheHookFailsToo) {
  Gate<TypeParam> gate;
  BasicCondition<TypeParam> condition(gate);
  gate.acquire(1);
  gate.on_acquire = [] { throw std::runtime_error("hook"); };
  FailingClock::readings_left = 0;
  EXPECT_THROW(condition.wait_until(kSoon), Failure);
  EXPECT_EQ(gate.state(), 0);
  EXPECT_FALSE(gate.has_queued_threads());
}

TYPED_TEST(Unwinding, CancellationEndsEachInterruptibleWaitEvenInAHandler) {
  const auto holding = [&](auto wait) {
    return [this, wait] {
      const std::lock_guard guard(this->lock);
      wait();
    };
  };
  const std::function<void()> waits[] = {holding([&] { this->condition.wait(); }),
                                         holding([&] { this->condition.wait_for(1h); }),
                                         holding([&] { this->condition.wait_uninterruptibly(); }),
                                         [&] { this->semaphore.acquire(); },
                                         [&] { (void)this->latch.wait_for(1h); },
                                         [&] { this->barrier.arrive_and_wait(); },
                                         [] { park<TypeParam>(Blocker{&kSoon, "park"}); }};
  for (const auto& wait : waits) {
    Victim<TypeParam> victim([&] {
      try {
        throw Failure();
      } catch (const Failure&) {
        wait();
      }
    });
    victim.cancel();
    EXPECT_FALSE(victim.returned());
    this->expect_nobody_waits();
  }
  EXPECT_TRUE(this->barrier.is_broken());
}

TYPED_TEST(Unwinding, LockingIsNoCancellationPoint) {
  this->lock.lock();
  Victim<TypeParam> victim([&] { const std::lock_guard guard(this->lock); });
  victim.cancel();
  std::this_thread::sleep_for(2ms);
  this->lock.unlock();
  EXPECT_TRUE(victim.returned());
}

TYPED_TEST(Unwinding, ACancelledWaiterPassesItsNotificationOn) {
  const auto wait = [&] {
    const std::lock_guard guard(this->lock);
    this->condition.wait();
    this->condition.notify_one();
  };
  Victim<TypeParam> first(wait);
  Victim<TypeParam> second(wait);
  {
    const std::lock_guard guard(this->lock);
    this->condition.notify_one();
    first.cancel();
  }
  EXPECT_TRUE(second.returned());
}

}  // namespace
}  // namespace aqs::testing
