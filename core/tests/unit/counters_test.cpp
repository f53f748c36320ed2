#include <climits>
#include <deque>
#include <stdexcept>
#include <vector>

#include "core/tests/support.hpp"

namespace aqs::testing {
namespace {

template <class Layer>
struct Counters : ::testing::Test {};
TYPED_TEST_SUITE(Counters, Layers);

TYPED_TEST(Counters, ASemaphoreRefusesNegativeAndOverflowingCounts) {
  BasicSemaphore<TypeParam> semaphore(1);
  EXPECT_THROW(semaphore.acquire(-1), std::invalid_argument);
  EXPECT_THROW(semaphore.release(-1), std::invalid_argument);
  EXPECT_THROW((void)semaphore.try_acquire_for(-1, 0s), std::invalid_argument);
  EXPECT_THROW(semaphore.release(INT_MAX), std::overflow_error);
  semaphore.reduce_permits(INT_MAX);
  EXPECT_THROW(semaphore.reduce_permits(3), std::overflow_error);
  EXPECT_FALSE(semaphore.try_acquire(INT_MAX));
  EXPECT_EQ(semaphore.available_permits(), 1 - INT_MAX);
}

TYPED_TEST(Counters, OneReleaseWakesAsManyAsItCanServe) {
  BasicSemaphore<TypeParam> semaphore(0);
  Blocked<TypeParam> two([&] { semaphore.acquire(2); });
  Blocked<TypeParam> one([&] { semaphore.acquire_uninterruptibly(); });
  const Blocked<TypeParam> three([&] { semaphore.acquire(3); });
  semaphore.release(4);
  two.join();
  one.join();
  EXPECT_EQ(semaphore.queued_threads(), std::vector{three.id()});
  EXPECT_EQ(semaphore.drain_permits(), 1);
  semaphore.release(3);
}

TYPED_TEST(Counters, OnlyAnUntimedTryOvertakesAFairQueue) {
  BasicSemaphore<TypeParam> semaphore(1, Fairness::fair);
  const Blocked<TypeParam> greedy([&] { semaphore.acquire(2); });
  EXPECT_FALSE(semaphore.try_acquire_for(0s));
  EXPECT_TRUE(semaphore.try_acquire());
  semaphore.release(2);
}

TYPED_TEST(Counters, DrainingADebtWakesAWaiterForNoPermits) {
  BasicSemaphore<TypeParam> semaphore(-2);
  const Blocked<TypeParam> waiter([&] { semaphore.acquire(0); });
  EXPECT_EQ(semaphore.drain_permits(), -2);
}

TYPED_TEST(Counters, ALatchOpensForAllAndForGood) {
  EXPECT_THROW(BasicCountDownLatch<TypeParam>(-1), std::invalid_argument);
  BasicCountDownLatch<TypeParam> latch(2);
  std::deque<Blocked<TypeParam>> waiters;
  for (int i = 0; i < 3; ++i) waiters.emplace_back([&] { latch.wait(); });
  latch.count_down();
  EXPECT_FALSE(latch.wait_for(1ms));
  latch.count_down();
  latch.count_down();
  EXPECT_EQ(latch.count(), 0);
  EXPECT_TRUE(latch.wait_for(0s));
}

TYPED_TEST(Counters, ABarrierRunsItsActionBeforeEachRoundEnds) {
  EXPECT_THROW(BasicCyclicBarrier<TypeParam>(0), std::invalid_argument);
  int rounds = 0;
  BasicCyclicBarrier<TypeParam> barrier(3, [&] { ++rounds; });
  for (int round = 1; round <= 2; ++round) {
    const auto arrive = [&](int index) {
      EXPECT_EQ(barrier.arrive_and_wait(), index);
      EXPECT_EQ(rounds, round);
    };
    const Blocked<TypeParam> first([&] { arrive(2); });
    const Blocked<TypeParam> second([&] { arrive(1); });
    EXPECT_EQ(barrier.number_waiting(), 2);
    arrive(0);
  }
}

TYPED_TEST(Counters, ABarriersActionSeesEveryPartyWaiting) {
  for (const int parties : {1, 2}) {
    std::function<void()> action;
    BasicCyclicBarrier<TypeParam> barrier(parties, [&] { action(); });
    const auto run = [&](const std::function<void()>& then) {
      action = [&] {
        EXPECT_EQ(barrier.number_waiting(), parties);
        then();
      };
      const auto arrive = [&] {
        try {
          barrier.arrive_and_wait();
        } catch (const std::exception&) {
          return;
        }
      };
      const std::jthread other([&] { parties == 2 ? arrive() : void(); });
      arrive();
      EXPECT_EQ(barrier.number_waiting(), 0);
    };
    run([] {});
    run([&] {
      barrier.reset();
      EXPECT_EQ(barrier.number_waiting(), 0);
    });
    run([] { throw std::runtime_error("action"); });
    EXPECT_TRUE(barrier.is_broken());
  }
}

TYPED_TEST(Counters, OnePartysFailureBreaksTheBarrierUntilReset) {
  BasicCyclicBarrier<TypeParam> barrier(3, [] { throw std::range_error("action"); });
  const auto bystander = [&] { EXPECT_THROW(barrier.arrive_and_wait(), BrokenBarrier); };
  const std::vector<std::function<void()>> failures = {
      [&] { EXPECT_THROW(barrier.arrive_and_wait_for(1ms), Timeout); },
      [&] {
        Blocked<TypeParam>([&] {
          EXPECT_THROW(barrier.arrive_and_wait(), Interrupted);
        }).interrupt();
      },
      [&] {
        const Blocked<TypeParam> second(bystander);
        EXPECT_THROW(barrier.arrive_and_wait(), std::range_error);
      },
  };
  for (const auto& fail : failures) {
    Blocked<TypeParam> first(bystander);
    fail();
    first.join();
    EXPECT_TRUE(barrier.is_broken());
    bystander();
    barrier.reset();
    EXPECT_FALSE(barrier.is_broken());
  }
  const Blocked<TypeParam> first(bystander);
  barrier.reset();
  EXPECT_EQ(barrier.number_waiting(), 0);
}

TYPED_TEST(Counters, AnInterruptDuringTheActionIsKeptForLater) {
  ThreadId waiter;
  BasicCyclicBarrier<TypeParam> barrier(2, [&] {
    interrupt<TypeParam>(waiter);
    wait_until([&] { return blocker_of<TypeParam>(waiter).kind == "aqs::ReentrantLock"; });
  });
  Blocked<TypeParam> first([&] {
    EXPECT_EQ(barrier.arrive_and_wait(), 1);
    EXPECT_TRUE(interrupted<TypeParam>());
  });
  waiter = first.id();
  barrier.arrive_and_wait();
  first.join();
  EXPECT_FALSE(barrier.is_broken());
}

TYPED_TEST(Counters, AThrowingHookLeavesTheQueueAndKeepsTheInterrupt) {
  Gate<TypeParam> gate;
  std::atomic<ThreadId> victim;
  gate.on_acquire = [&] {
    if (TypeParam::current_thread() == victim.load()) throw std::range_error("hook");
  };
  gate.acquire(1);
  Blocked<TypeParam> thrower([&] {
    EXPECT_THROW(gate.acquire(1), std::range_error);
    EXPECT_TRUE(interrupted<TypeParam>());
  });
  const Blocked<TypeParam> behind([&] { gate.acquire(1); });
  thrower.interrupt();
  wait_until([&] { return !is_interrupted<TypeParam>(thrower.id()); });
  victim = thrower.id();
  unpark<TypeParam>(thrower.id());
  thrower.join();
  EXPECT_EQ(gate.first_queued_thread(), behind.id());
  gate.release(1);
}

TYPED_TEST(Counters, ACustomClassCanHaveAConditionAndIsNamed) {
  Gate<TypeParam> gate;
  BasicCondition<TypeParam> condition(gate);
  gate.acquire(1);
  EXPECT_FALSE(gate.has_contended());
  EXPECT_FALSE(condition.wait_for(0s));
  EXPECT_EQ(gate.state(), 1);
  const Blocked<TypeParam> waiter([&] { gate.acquire(1); });
  EXPECT_EQ(blocker_of<TypeParam>(waiter.id()).kind, "aqs::testing::Gate");
  EXPECT_EQ(blocker_of<TypeParam>(waiter.id()).object, &gate);
  gate.release(1);
}

TEST(StampedReference, TellsAReturnedValueFromAnUnchangedOne) {
  int first = 0;
  int second = 0;
  StampedReference<int*> reference(&first);
  const auto stale = reference.load();
  EXPECT_TRUE(reference.compare_and_set(stale, stale.then(&second)));
  reference.store(reference.load().then(&first));
  EXPECT_FALSE(reference.compare_and_set(stale, stale.then(nullptr)));
  EXPECT_EQ(reference.load(), (Stamped<int*>{&first, 2}));
}

TEST(StampedReference, KeepsANegativeValueApartFromAWrappingStamp) {
  StampedReference<int> reference(-1, UINT32_MAX);
  EXPECT_EQ(reference.load(), (Stamped<int>{-1, UINT32_MAX}));
  reference.store(reference.load().then(-2));
  EXPECT_EQ(reference.load(), (Stamped<int>{-2, 0}));
  EXPECT_THROW(StampedReference<char*>(reinterpret_cast<char*>(UINTPTR_MAX)),
               std::invalid_argument);
}

}  // namespace
}  // namespace aqs::testing
