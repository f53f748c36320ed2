#include <gmock/gmock.h>
#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>

#include <aqs/checker.hpp>
#include <chrono>
#include <memory>
#include <mutex>
#include <shared_mutex>
#include <stdexcept>
#include <vector>

namespace {

using namespace aqs::checker;
using testing::HasSubstr;

void lose_an_update() {
  Atomic<int, "count"> count;
  Thread other([&] { count.store(count.load() + 1); });
  count.store(count.load() + 1);
  other.join();
  AQS_ASSERT(count.load() == 2);
}

class EitherEngine : public testing::TestWithParam<Engine> {
 protected:
  template <class Closure>
  Result run(const Closure& test, Options options = {}) {
    options.engine = GetParam();
    options.jobs = 1;
    return check(test, options);
  }

  template <class Closure>
  void expect_refused(const Closure& test, const char* words) {
    const Result result = run(test);
    EXPECT_EQ(result.verdict, Verdict::inconclusive);
    EXPECT_THAT(result.report, HasSubstr(words));
  }

  int member_ = 0;
};
INSTANTIATE_TEST_SUITE_P(Api, EitherEngine, testing::Values(Engine::states, Engine::relacy));

TEST_P(EitherEngine, ReportsAFailedAssertionWithItsTrace) {
  const Result result = run(lose_an_update);
  EXPECT_FALSE(result);
  EXPECT_EQ(result.kind, Kind::assertion);
  EXPECT_THAT(result.report, HasSubstr("count.load() == 2"));
  EXPECT_THAT(result.report, HasSubstr("closure_test.cpp"));
}

TEST_P(EitherEngine, FindsARace) {
  const Result result = run([] {
    Plain<int> data;
    name(data, "payload");
    const Thread other([&] { data.store(1); });
    data.store(2);
  });
  EXPECT_EQ(result.kind, Kind::data_race);
  EXPECT_THAT(result.report, HasSubstr("payload"));
}

TEST_P(EitherEngine, UnwindsThroughLockGuards) {
  EXPECT_TRUE(run([] {
    ReentrantLock lock;
    Plain<int> data;
    const auto work = [&] {
      try {
        const std::lock_guard guard(lock);
        data.store(data.load() + 1);
        throw std::runtime_error("an error whose text is too long to stay inside its string");
      } catch (const std::runtime_error&) {
        AQS_ASSERT(!lock.is_held_by_current_thread());
      }
    };
    Thread other(work);
    work();
    other.join();
    AQS_ASSERT(data.load() == 2);
  }));
}

TEST_P(EitherEngine, ReportsAnExceptionThatLeavesAThread) {
  EXPECT_EQ(run([] { const Thread other([] { throw std::logic_error("no"); }); }).kind,
            Kind::exception);
}

TEST_P(EitherEngine, FindsADeadlock) {
  const Result result = run([] {
    ReentrantLock first;
    ReentrantLock second;
    const auto take = [](ReentrantLock& outer, ReentrantLock& inner) {
      const std::lock_guard guard(outer);
      inner.lock();
      inner.unlock();
    };
    const Thread other([&] { take(first, second); });
    take(second, first);
  });
  EXPECT_EQ(result.kind, Kind::deadlock);
  EXPECT_THAT(result.report, HasSubstr("in lock()"));
}

TEST_P(EitherEngine, ParksAndUnparks) {
  const auto trusts_one_park = [] {
    Plain<int> data;
    const Thread sleeper([&] {
      park();
      AQS_ASSERT(data.load() == 1);
    });
    data.store(1);
    unpark(sleeper.id());
  };
  EXPECT_TRUE(run(trusts_one_park));
  EXPECT_EQ(run(trusts_one_park, {.spurious = true}).verdict, Verdict::violated);
}

TEST_P(EitherEngine, HasConditionsAndInterrupts) {
  EXPECT_TRUE(run([] {
    ReentrantLock lock(aqs::Fairness::fair);
    Condition never(lock);
    const Thread waiter([&] {
      const std::lock_guard guard(lock);
      try {
        never.wait();
        fail("the wait ended with no signal");
      } catch (const aqs::Interrupted&) {
        AQS_ASSERT(!interrupted());
      }
    });
    interrupt(waiter.id());
  }));
}

template <class Synchronizer, int kArgument, class Give, class Take>
auto hand_over(Give give, Take take) {
  return [=] {
    Synchronizer synchronizer(kArgument);
    Plain<int> data;
    const Thread giver([&] { data.store(1), give(synchronizer); });
    take(synchronizer);
    AQS_ASSERT(data.load() == 1);
  };
}

TEST_P(EitherEngine, HasTheOtherSynchronizers) {
  const auto meet = [](CyclicBarrier& barrier) { barrier.arrive_and_wait(); };
  EXPECT_TRUE(run(hand_over<CyclicBarrier, 2>(meet, meet)));
  EXPECT_TRUE(
      run(hand_over<Semaphore, 0>([](auto& s) { s.release(); }, [](auto& s) { s.acquire(); })));
  EXPECT_TRUE(run(
      hand_over<CountDownLatch, 1>([](auto& l) { l.count_down(); }, [](auto& l) { l.wait(); })));
  EXPECT_TRUE(run([] {
    ReentrantReadWriteLock lock;
    Plain<int> data;
    const Thread reader([&] {
      const std::shared_lock guard(lock);
      AQS_ASSERT(data.load() != 1);
    });
    const std::lock_guard guard(lock);
    data.store(1);
    data.store(2);
  }));
}

TEST_P(EitherEngine, ThreadsMayBeKeptInAVectorAndSpawnOthers) {
  EXPECT_TRUE(run([] {
    const auto sum = std::make_unique<Atomic<int>>();
    std::vector<Thread> threads;
    for (int part = 1; part <= 2; ++part) {
      threads.emplace_back([&sum, part] { const Thread inner([&] { sum->fetch_add(part); }); });
    }
    threads.clear();
    AQS_ASSERT(sum->load() == 3);
  }));
}

int global = 0;
thread_local int per_thread = 0;

TEST_P(EitherEngine, RefusesWritesOutsideTheTest) {
  int local = 0;
  expect_refused([] { global = 1; }, "a global or static variable");
  expect_refused([] { ++per_thread; }, "a thread_local variable");
  expect_refused([&] { ++local; }, "a local variable");
  expect_refused([this] { ++member_; }, "heap memory from outside");
  EXPECT_EQ(global + per_thread + local + member_, 0);
  EXPECT_TRUE(run([&] { ++local; }, {.allow_outside_writes = true}));
}

TEST_P(EitherEngine, RefusesAnOrdinaryVariableThatThreadsShare) {
  expect_refused(
      [] {
        int count = 0;
        const Thread other([&] { ++count; });
      },
      "ordinary variable");
  expect_refused(
      [] {
        Atomic<int> step;
        volatile int flag = 0;
        const Thread other([&] { step.store(flag); });
        flag = 1;
        step.store(2);
      },
      "ordinary variable");
}

TEST_P(EitherEngine, SaysThatItDoesNotFollowTheStandardLibrarysTypes) {
  EXPECT_THAT(run([] {}).report, HasSubstr("std::mutex"));
}

TEST(Api, RefusesMoreThreadsThanItHasRoomFor) {
  const auto two = [] { const Thread first([] {}), second([] {}); };
  EXPECT_THAT(check(two, {.max_threads = 1}).report, HasSubstr("max_threads"));
  EXPECT_THROW((void)check(two, {.max_threads = 16}), std::invalid_argument);
}

TEST(Api, OnlyTheRelacyEngineSeesAStaleLoad) {
  const auto pass_a_message = [] {
    Atomic<int> data;
    Atomic<bool> ready;
    const Thread writer([&] {
      data.store(1, std::memory_order_relaxed);
      ready.store(true, std::memory_order_relaxed);
    });
    AQS_ASSERT(!ready.load(std::memory_order_relaxed) || data.load(std::memory_order_relaxed) == 1);
  };
  EXPECT_TRUE(check(pass_a_message));
  EXPECT_EQ(check(pass_a_message, {.engine = Engine::relacy}).kind, Kind::assertion);
}

TEST(Api, ARandomSearchPassesAndNeverVerifies) {
  const Options random{.engine = Engine::relacy, .search = Search::random, .runs = 10};
  EXPECT_EQ(check([] { const Thread other([] { Atomic<int>().store(1); }); }, random).verdict,
            Verdict::passed);
}

TEST(Api, GoogleTestPrintsTheTrace) {
  EXPECT_NONFATAL_FAILURE(EXPECT_TRUE(check(lose_an_update)), "count: 0 → 1");
}

TEST(Api, ReplaysASavedTraceAndNeverCallsAMisfitAPass) {
  const std::string file = testing::TempDir() + "aqs-api-trace-" + std::to_string(getpid());
  check(lose_an_update).save_trace(file);
  EXPECT_EQ(replay(lose_an_update, file).kind, Kind::assertion);

  const Result changed = replay([] { Atomic<int>().store(1); }, file);
  EXPECT_EQ(changed.verdict, Verdict::inconclusive);
  EXPECT_THAT(changed.report, HasSubstr("no longer fits"));
  EXPECT_THROW(changed.save_trace(file), std::runtime_error);
  std::filesystem::remove(file);
}

}  // namespace
