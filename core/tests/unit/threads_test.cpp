#include <gmock/gmock.h>
#include <malloc.h>

#include <aqs/thread_dump.hpp>
#include <array>
#include <deque>
#include <limits>
#include <shared_mutex>
#include <string>

#include "core/tests/support.hpp"

// Outside namespace aqs, whose frames a dump leaves out.
namespace bank {

void upgrade(aqs::ReentrantReadWriteLock& lock) {
  pthread_setname_np(pthread_self(), "a\"b\nc");
  const std::shared_lock read(lock);
  EXPECT_THROW(lock.lock_interruptibly(), aqs::Interrupted);
}

}  // namespace bank

namespace aqs::testing {
namespace {

using std::chrono::steady_clock;
using std::chrono::system_clock;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;

template <class Layer>
struct Parking : ::testing::Test {};
TYPED_TEST_SUITE(Parking, Layers);

TYPED_TEST(Parking, PermitsDoNotAddUp) {
  unpark<TypeParam>(current_thread<TypeParam>());
  unpark<TypeParam>(current_thread<TypeParam>());
  park<TypeParam>();
  const auto start = steady_clock::now();
  park_for<TypeParam>(2ms);
  EXPECT_GE(steady_clock::now() - start, 2ms);
}

TYPED_TEST(Parking, NoTimeLeavesThePermitAndAPastDeadlineTakesIt) {
  unpark<TypeParam>(current_thread<TypeParam>());
  park_for<TypeParam>(0s);
  park_for<TypeParam>(-1s);
  park<TypeParam>();

  unpark<TypeParam>(current_thread<TypeParam>());
  park_until<TypeParam>(system_clock::time_point());
  const auto start = steady_clock::now();
  park_for<TypeParam>(2ms);
  EXPECT_GE(steady_clock::now() - start, 2ms);
}

/// Destructors and sweeps walk these.
TYPED_TEST(Parking, AnExitedThreadLeavesNoRecordToWalk) {
  const auto records = [] {
    int count = 0;
    for (auto* at = detail::Registry<TypeParam>::newest(); at; at = at->older.load()) ++count;
    return count;
  };
  const int before = records();
  for (int round = 0; round < 2; ++round) {
    std::deque<BasicSemaphore<TypeParam>> turns;
    std::deque<Blocked<TypeParam>> threads;
    for (int i = 0; i < 7; ++i)
      threads.emplace_back([&turn = turns.emplace_back(0)] { turn.acquire(); });
    EXPECT_EQ(records(), before + 7);
    int left = 7;
    for (const int leaver : {3, 0, 6, 1, 5, 4, 2}) {
      on_another_thread([&] { turns[leaver].release(); });
      threads[leaver].join();
      EXPECT_EQ(records(), before + --left);
    }
  }
}

TYPED_TEST(Parking, AnInterruptEndsAParkAndStaysSet) {
  const int reason = 0;
  const Blocked<TypeParam> sleeper([&] {
    park_until<TypeParam>(system_clock::time_point::max(), {&reason, "reason"});
    park<TypeParam>();
    EXPECT_TRUE(interrupted<TypeParam>());
    EXPECT_FALSE(interrupted<TypeParam>());
  });
  EXPECT_EQ(blocker_of<TypeParam>(sleeper.id()).object, &reason);
  sleeper.interrupt();
}

TYPED_TEST(Parking, AnExitedThreadsIdReachesNobody) {
  Actor<TypeParam> gone([] { interrupt<TypeParam>(current_thread<TypeParam>()); });
  gone.join();
  on_another_thread([&] {
    EXPECT_NE(current_thread<TypeParam>(), gone.id());
    for (const ThreadId stale : {gone.id(), ThreadId{}}) {
      interrupt<TypeParam>(stale);
      unpark<TypeParam>(stale);
      EXPECT_FALSE(is_interrupted<TypeParam>(stale));
    }
    EXPECT_FALSE(interrupted<TypeParam>());
  });
}

TYPED_TEST(Parking, ATimedWaitNeverReturnsEarly) {
  BasicSemaphore<TypeParam> none(0);
  for (const std::chrono::nanoseconds time : {1ns, 900ns, 6'000ns, 300'000ns, 3'000'000ns}) {
    unpark<TypeParam>(current_thread<TypeParam>());
    const auto start = steady_clock::now();
    EXPECT_FALSE(none.try_acquire_for(time));
    EXPECT_GE(steady_clock::now() - start, time);
    const auto deadline = system_clock::now() + time;
    EXPECT_FALSE(none.try_acquire_until(deadline));
    EXPECT_GE(system_clock::now(), deadline);
  }
}

TYPED_TEST(Parking, TheSmallestTimesHavePassedAndTheLargestNeverDo) {
  using Seconds = std::chrono::duration<double>;
  using Limits = std::numeric_limits<double>;
  BasicCountDownLatch<TypeParam> latch(1);
  EXPECT_FALSE(latch.wait_for(std::chrono::nanoseconds::min()));
  EXPECT_FALSE(latch.wait_for(std::chrono::years::min()));
  EXPECT_FALSE(latch.wait_for(Seconds(Limits::quiet_NaN())));
  EXPECT_FALSE(latch.wait_until(steady_clock::time_point::min()));
  EXPECT_FALSE(latch.wait_until(std::chrono::sys_days::min()));

  const Blocked<TypeParam> nanoseconds(
      [&] { EXPECT_TRUE(latch.wait_for(std::chrono::nanoseconds::max())); });
  const Blocked<TypeParam> years([&] { EXPECT_TRUE(latch.wait_for(std::chrono::years::max())); });
  const Blocked<TypeParam> endless(
      [&] { EXPECT_TRUE(latch.wait_for(Seconds(Limits::infinity()))); });
  const Blocked<TypeParam> days(
      [&] { EXPECT_TRUE(latch.wait_until(std::chrono::sys_days::max())); });
  latch.count_down();
}

TYPED_TEST(Parking, AStopRequestInterrupts) {
  BasicCountDownLatch<TypeParam> never(1);
  const std::jthread worker([&](const std::stop_token& stop) {
    const BasicInterruptOnStop<TypeParam> link(stop);
    EXPECT_THROW(never.wait(), Interrupted);
  });
}

TYPED_TEST(Parking, AThreadLocalDestructorCanUnlock) {
  BasicReentrantReadWriteLock<TypeParam> lock;
  on_another_thread([&] {
    // Made before the thread first uses the library, and so destroyed after anything made then.
    thread_local std::shared_lock<BasicReentrantReadWriteLock<TypeParam>> guard;
    guard = std::shared_lock(lock);
  });
  EXPECT_EQ(lock.read_lock_count(), 0);
}

TYPED_TEST(Parking, EvenAThreadsFirstUncontendedUseAllocatesNothing) {
  BasicReentrantReadWriteLock<TypeParam> lock;
  BasicSemaphore<TypeParam> semaphore(1);
  on_another_thread([&] {
    const std::size_t before = mallinfo2().uordblks;
    const std::lock_guard write(lock);
    const std::shared_lock read(lock);
    semaphore.acquire();
    semaphore.release();
    EXPECT_EQ(mallinfo2().uordblks, before);
  });
}

TEST(ThreadDump, ShowsWhoWaitsWhereAndWhoHolds) {
  ReentrantReadWriteLock lock(Fairness::fair);
  const Blocked<RealLayer> upgrader([&] { bank::upgrade(lock); });
  const std::string dump = thread_dump();
  upgrader.interrupt();
  EXPECT_THAT(dump, ::testing::StartsWith("Full thread dump aqs (format 1):\n"));
  EXPECT_THAT(dump, HasSubstr(R"("a\"b\x0ac" #)"));
  EXPECT_THAT(dump, HasSubstr("(a aqs::ReentrantReadWriteLock) mode=exclusive wants=1\n"
                              "\tat bank::upgrade(core_test+0x"));
  EXPECT_THAT(dump, HasSubstr("dumper=1"));
  EXPECT_THAT(dump, ContainsRegex("fair=1 readers=1 owner=none read_holders=#[0-9]+ queue=#"));
  EXPECT_THAT(dump, ::testing::EndsWith("End of thread dump\n"));
}

TEST(ThreadDump, ShowsANotifiedThreadAsWaitingForTheLockOfAnExitedOwner) {
  // Neither thread can ever finish, so the scene is left to a process of its own.
  const auto hang = [] {
    ReentrantLock lock;
    Condition condition(lock);
    const auto wait = [&] {
      lock.lock();
      condition.wait();
    };
    const Blocked<RealLayer> notified(wait);
    const Blocked<RealLayer> forgotten(wait);
    on_another_thread([&] {
      lock.lock();
      condition.notify_one();
    });
    std::fputs(thread_dump().c_str(), stderr);
    std::_Exit(0);
  };
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(hang(), ::testing::ExitedWithCode(0),
              ::testing::AllOf(HasSubstr("(a aqs::ReentrantLock) mode=exclusive"),
                               HasSubstr("(a aqs::Condition) lock=<0x"),
                               ContainsRegex("fair=0 owner=exited queue=#[0-9]+\n")));
}

TEST(ThreadDump, ASignalWritesOneAndWakesNobody) {
  EXPECT_THROW(dump_threads_on_signal(SIGKILL), std::system_error);
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  dump_threads_on_signal(SIGUSR2, ends[1]);
  std::atomic<bool> woke = false;
  const Blocked<RealLayer> sleeper([&] {
    park({&woke, "nap"});
    woke = true;
  });
  raise(SIGUSR2);
  std::string dump;
  for (char letter = 0;
       !dump.ends_with("End of thread dump\n") && read(ends[0], &letter, 1) == 1;) {
    dump += letter;
  }
  EXPECT_THAT(dump, HasSubstr("(a nap)"));
  EXPECT_THAT(dump, HasSubstr(" nid=" + std::to_string(getpid()) + " syscall=other\n"));
  EXPECT_FALSE(woke);
  unpark(sleeper.id());
}

TEST(ThreadDump, ShortensFunctionNames) {
  EXPECT_EQ(detail::short_function_name("_ZNK4bank7AccountIiE8transferERS1_"),
            "bank::Account::transfer");
  EXPECT_EQ(detail::short_function_name("_ZN12_GLOBAL__N_13payIiEEvT_.isra.0"), "pay");
  EXPECT_EQ(detail::short_function_name("main"), "main");
}

}  // namespace
}  // namespace aqs::testing
