#include <climits>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <shared_mutex>
#include <vector>

#include "core/tests/support.hpp"

namespace aqs::testing {
namespace {

template <class Layer>
struct Lock : ::testing::Test {
  BasicReentrantLock<Layer> lock;
  BasicReentrantLock<Layer> fair{Fairness::fair};
  BasicCondition<Layer> condition{lock};
};
TYPED_TEST_SUITE(Lock, Layers);

TYPED_TEST(Lock, CountsHoldsAndRefusesStrangers) {
  auto& lock = this->lock;
  EXPECT_THROW(lock.unlock(), IllegalMonitorState);
  lock.lock();
  EXPECT_TRUE(lock.try_lock());
  EXPECT_EQ(lock.hold_count(), 2);
  EXPECT_EQ(lock.owner(), TypeParam::current_thread());
  on_another_thread([&] {
    EXPECT_FALSE(lock.try_lock());
    EXPECT_EQ(lock.hold_count(), 0);
    EXPECT_THROW(lock.unlock(), IllegalMonitorState);
  });
  lock.unlock();
  EXPECT_TRUE(lock.is_locked());
  lock.unlock();
  EXPECT_FALSE(lock.is_locked());
  EXPECT_EQ(lock.owner(), ThreadId{});
}

TYPED_TEST(Lock, RefusesOneHoldTooMany) {
  detail::LockHooks<TypeParam> hooks;
  hooks.acquire(INT_MAX);
  EXPECT_THROW(hooks.acquire(1), std::overflow_error);
  EXPECT_EQ(hooks.state(), INT_MAX);
}

TYPED_TEST(Lock, AnExitedOwnerIsNotMistakenForALaterThread) {
  on_another_thread([&] { this->lock.lock(); });
  on_another_thread([&] { EXPECT_FALSE(this->lock.try_lock()); });
}

TYPED_TEST(Lock, FairServesInQueueOrder) {
  std::vector<ThreadId> queued(4);
  std::vector<ThreadId> served;
  const auto take_turn = [&] {
    const std::lock_guard guard(this->fair);
    served.push_back(TypeParam::current_thread());
  };
  this->fair.lock();
  std::deque<Blocked<TypeParam>> waiters;
  for (ThreadId& thread : queued) thread = waiters.emplace_back(take_turn).id();
  EXPECT_EQ(this->fair.queued_threads(), queued);
  EXPECT_EQ(this->fair.queue_length(), 4);
  EXPECT_TRUE(this->fair.has_queued_thread(queued[2]));
  this->fair.unlock();
  take_turn();
  queued.push_back(TypeParam::current_thread());
  EXPECT_EQ(served, queued);
  EXPECT_FALSE(this->fair.has_queued_threads());
}

TYPED_TEST(Lock, AnInterruptEndsOnlyAnInterruptibleWait) {
  this->lock.lock();
  Blocked<TypeParam> quitter([&] {
    EXPECT_THROW(this->lock.lock_interruptibly(), Interrupted);
    EXPECT_FALSE(interrupted<TypeParam>());
  });
  const Blocked<TypeParam> stayer([&] {
    const std::lock_guard guard(this->lock);
    EXPECT_TRUE(interrupted<TypeParam>());
  });
  stayer.interrupt();
  quitter.interrupt();
  quitter.join();
  EXPECT_EQ(this->lock.queued_threads(), std::vector{stayer.id()});
  this->lock.unlock();
}

TYPED_TEST(Lock, AnEarlierInterruptBeatsAFreeLock) {
  interrupt<TypeParam>(TypeParam::current_thread());
  EXPECT_THROW((void)this->lock.try_lock_for(1s), Interrupted);
  EXPECT_FALSE(this->lock.is_locked());
}

TYPED_TEST(Lock, WorksWithTheStandardsTools) {
  std::condition_variable_any changed;
  bool ready = false;
  std::unique_lock guard(this->lock, 1s);
  ASSERT_TRUE(guard.owns_lock());
  const std::jthread other([&] {
    const std::scoped_lock both(this->fair, this->lock);
    ready = true;
    changed.notify_one();
  });
  EXPECT_TRUE(changed.wait_for(guard, 1h, [&] { return ready; }));
}

TYPED_TEST(Lock, AConditionNeedsItsOwnLock) {
  EXPECT_THROW(this->condition.wait(), IllegalMonitorState);
  EXPECT_THROW(this->condition.wait([] { return true; }), IllegalMonitorState);
  EXPECT_THROW(this->condition.notify_one(), IllegalMonitorState);
  EXPECT_THROW(this->condition.notify_all(), IllegalMonitorState);
  EXPECT_THROW((void)this->lock.has_waiters(this->condition), IllegalMonitorState);
  EXPECT_THROW((void)this->fair.has_waiters(this->condition), std::invalid_argument);
}

TYPED_TEST(Lock, AConditionRestoresEveryHoldAndNotifiesInOrder) {
  const auto wait = [&] {
    const std::lock_guard once(this->lock);
    const std::lock_guard twice(this->lock);
    this->condition.wait();
    EXPECT_EQ(this->lock.hold_count(), 2);
  };
  const Blocked<TypeParam> first(wait);
  const Blocked<TypeParam> second(wait);
  const Blocked<TypeParam> third(wait);
  const std::lock_guard guard(this->lock);
  EXPECT_EQ(this->lock.wait_queue_length(this->condition), 3);
  this->condition.notify_one();
  EXPECT_EQ(this->lock.queued_threads(), std::vector{first.id()});
  EXPECT_EQ(this->lock.waiting_threads(this->condition), (std::vector{second.id(), third.id()}));
  this->condition.notify_all();
  EXPECT_FALSE(this->condition.has_waiters());
}

TYPED_TEST(Lock, AnInterruptThrowsOnlyIfItBeatsTheNotification) {
  const Blocked<TypeParam> early([&] {
    const std::lock_guard guard(this->lock);
    EXPECT_THROW(this->condition.wait(), Interrupted);
    EXPECT_FALSE(interrupted<TypeParam>());
  });
  const Blocked<TypeParam> late([&] {
    const std::lock_guard guard(this->lock);
    EXPECT_NO_THROW(this->condition.wait());
    EXPECT_TRUE(interrupted<TypeParam>());
  });
  const std::lock_guard guard(this->lock);
  early.interrupt();
  wait_until([&] { return this->lock.has_queued_thread(early.id()); });
  this->condition.notify_one();
  late.interrupt();
}

TYPED_TEST(Lock, AnUninterruptibleConditionWaitKeepsTheInterrupt) {
  bool ready = false;
  const Blocked<TypeParam> waiter([&] {
    const std::lock_guard guard(this->lock);
    this->condition.wait_uninterruptibly([&] { return ready; });
    EXPECT_TRUE(interrupted<TypeParam>());
  });
  waiter.interrupt();
  wait_until([&] { return !is_interrupted<TypeParam>(waiter.id()); });
  const std::lock_guard guard(this->lock);
  EXPECT_TRUE(this->condition.has_waiters());
  ready = true;
  this->condition.notify_one();
}

TYPED_TEST(Lock, AConditionTellsHowMuchTimeIsLeft) {
  BasicReentrantLock<TypeParam> lock;
  BasicCondition<TypeParam> condition(lock);
  const auto notified_wait = [&](auto time) {
    std::jthread notifier;
    const LockGuard guard(lock);
    notifier = std::jthread([&] {
      const LockGuard inner(lock);
      condition.notify_one();
      std::this_thread::sleep_for(2ms);
    });
    return condition.wait_nanos(time);
  };
  const std::chrono::nanoseconds left = notified_wait(1h);
  EXPECT_GT(left, 0h);
  EXPECT_LE(left, 1h - 2ms);
  EXPECT_EQ(notified_wait(std::chrono::years::max()), std::chrono::nanoseconds::max());

  const LockGuard guard(lock);
  EXPECT_LE(condition.wait_nanos(1ms), 0ns);
  EXPECT_EQ(condition.wait_nanos(std::chrono::years::min()), std::chrono::nanoseconds::min());
}

TYPED_TEST(Lock, AGuardOwnsAtMostOneHold) {
  BasicReentrantReadWriteLock<TypeParam> lock;
  const auto exercise = [](auto&& guard, const auto& holds) {
    EXPECT_EQ(holds(), 0);
    EXPECT_THROW(guard.unlock(), IllegalMonitorState);
    EXPECT_TRUE(guard.try_lock_until(std::chrono::steady_clock::now()));
    EXPECT_THROW(guard.lock(), IllegalMonitorState);
    EXPECT_EQ(holds(), 1);
    guard.unlock();
    interrupt<TypeParam>(current_thread<TypeParam>());
    EXPECT_THROW(guard.lock_interruptibly(), Interrupted);
    EXPECT_FALSE(guard.owns_lock());
    EXPECT_TRUE(guard.try_lock_for(0s));
  };
  exercise(LockGuard(lock, std::defer_lock), [&] { return lock.write_hold_count(); });
  exercise(SharedLockGuard(lock, std::defer_lock), [&] { return lock.read_hold_count(); });
  EXPECT_FALSE(lock.is_write_locked());
  EXPECT_EQ(lock.read_lock_count(), 0);
}

TYPED_TEST(Lock, AConditionTimesOutWithTheLockHeld) {
  const std::lock_guard guard(this->lock);
  EXPECT_FALSE(this->condition.wait_for(1ms));
  EXPECT_FALSE(this->condition.wait_until(std::chrono::system_clock::now(), [] { return false; }));
  EXPECT_TRUE(this->condition.wait_for(-1s, [] { return true; }));
  EXPECT_EQ(this->lock.hold_count(), 1);
  EXPECT_FALSE(this->condition.has_waiters());
}

template <class Layer>
struct ReadWrite : ::testing::Test {
  BasicReentrantReadWriteLock<Layer> lock;
};
TYPED_TEST_SUITE(ReadWrite, Layers);

TYPED_TEST(ReadWrite, ReadersShareAndAreCountedByThread) {
  auto& lock = this->lock;
  const std::shared_lock once(lock);
  const std::shared_lock twice(lock, 1s);
  on_another_thread([&] {
    EXPECT_THROW(lock.unlock_shared(), IllegalMonitorState);
    const std::shared_lock other(lock);
    EXPECT_EQ(lock.read_hold_count(), 1);
    EXPECT_EQ(lock.read_lock_count(), 3);
  });
  EXPECT_EQ(lock.read_hold_count(), 2);
  EXPECT_FALSE(lock.try_lock());
  EXPECT_THROW(lock.unlock(), IllegalMonitorState);
}

TYPED_TEST(ReadWrite, DowngradingAdmitsReadersAndNoWriter) {
  auto& lock = this->lock;
  lock.lock();
  Blocked<TypeParam> reader([&] { const std::shared_lock guard(lock); });
  EXPECT_EQ(lock.queued_reader_threads(), std::vector{reader.id()});
  const std::shared_lock read(lock);
  EXPECT_EQ(lock.write_hold_count(), 1);
  lock.unlock();
  reader.join();
  EXPECT_FALSE(lock.is_write_locked());
  on_another_thread([&] { EXPECT_FALSE(lock.try_lock()); });
}

TYPED_TEST(ReadWrite, OnlyNewReadersYieldToAQueuedWriter) {
  for (const Fairness fairness : {Fairness::non_fair, Fairness::fair}) {
    BasicReentrantReadWriteLock<TypeParam> lock(fairness);
    lock.lock_shared();
    const Blocked<TypeParam> writer([&] { const std::lock_guard guard(lock); });
    EXPECT_EQ(lock.queued_writer_threads(), std::vector{writer.id()});
    on_another_thread([&] {
      EXPECT_FALSE(lock.try_lock_shared_for(1ms));
      EXPECT_TRUE(std::shared_lock(lock, std::try_to_lock).owns_lock());
    });
    EXPECT_TRUE(std::shared_lock(lock, 0s).owns_lock());
    lock.unlock_shared();
  }
}

TYPED_TEST(ReadWrite, AConditionGivesUpTheWritersReadHoldsToo) {
  auto& lock = this->lock;
  BasicCondition<TypeParam> condition(lock);
  const Blocked<TypeParam> waiter([&] {
    const std::lock_guard write(lock);
    const std::shared_lock read(lock);
    condition.wait();
    EXPECT_EQ(lock.read_lock_count(), 1);
  });
  const std::lock_guard guard(lock);
  condition.notify_one();
}

TYPED_TEST(ReadWrite, EachSideRefusesOneHoldTooMany) {
  auto& lock = this->lock;
  constexpr int kMost = 65'535;
  for (int i = 0; i < kMost; ++i) lock.lock();
  for (int i = 0; i < kMost; ++i) lock.lock_shared();
  EXPECT_THROW(lock.lock(), std::overflow_error);
  EXPECT_THROW(lock.lock_shared(), std::overflow_error);
  EXPECT_EQ(lock.write_hold_count(), kMost);
  EXPECT_EQ(lock.read_lock_count(), kMost);
  for (int i = 0; i < kMost; ++i) lock.unlock();
  for (int i = 0; i < kMost; ++i) lock.unlock_shared();
  EXPECT_EQ(lock.read_lock_count(), 0);
}

TYPED_TEST(ReadWrite, OneThreadMayReadManyLocks) {
  std::deque<BasicReentrantReadWriteLock<TypeParam>> locks(30);
  for (auto& lock : locks) lock.lock_shared();
  locks.front().unlock_shared();
  locks.back().lock_shared();
  EXPECT_EQ(locks.back().read_hold_count(), 2);
  locks.back().unlock_shared();
  locks.pop_front();
  for (auto& lock : locks) {
    lock.unlock_shared();
    EXPECT_THROW(lock.unlock_shared(), IllegalMonitorState);
  }
}

}  // namespace
}  // namespace aqs::testing
