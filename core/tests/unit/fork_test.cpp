// A child that hangs is ended by its alarm.

#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include <aqs/thread_dump.hpp>
#include <array>
#include <cstdio>
#include <memory>
#include <mutex>
#include <shared_mutex>
#include <string>

#include "core/tests/support.hpp"

namespace aqs::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

[[noreturn]] void end_child() {
  std::fflush(stdout);
  _exit(::testing::Test::HasFailure() ? 1 : 0);
}

pid_t fork_with_alarm() {
  std::fflush(stdout);
  const pid_t child = fork();
  if (child == 0) alarm(60);
  return child;
}

void expect_success_of(pid_t child) {
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

void in_child(const std::function<void()>& body) {
  const pid_t child = fork_with_alarm();
  if (child != 0) return expect_success_of(child);
  body();
  end_child();
}

template <class Layer, class Lock>
void hand_to_a_new_thread(Lock& lock) {
  lock.lock();
  const Blocked<Layer> waiter([&] { const std::lock_guard guard(lock); });
  lock.unlock();
}

template <class Layer>
struct Fork : ::testing::Test {};
TYPED_TEST_SUITE(Fork, Layers);

TYPED_TEST(Fork, TheChildUnlocksWithOthersQueued) {
  for (const Fairness fairness : {Fairness::fair, Fairness::non_fair}) {
    BasicReentrantReadWriteLock<TypeParam> lock(fairness);
    lock.lock();
    const Blocked<TypeParam> writer([&] { const std::lock_guard guard(lock); });
    const Blocked<TypeParam> reader([&] { const std::shared_lock guard(lock); });
    in_child([&] {
      EXPECT_FALSE(lock.has_queued_threads());
      EXPECT_FALSE(blocker_of<TypeParam>(writer.id()));
      lock.unlock();
      std::shared_lock(lock).unlock();
      hand_to_a_new_thread<TypeParam>(lock);
      in_child([&] { hand_to_a_new_thread<TypeParam>(lock); });
    });
    lock.unlock();
  }
}

TYPED_TEST(Fork, ANotificationGoesToAThreadOfTheChild) {
  BasicReentrantLock<TypeParam> lock(Fairness::fair);
  BasicCondition<TypeParam> condition(lock);
  const auto wait = [&] {
    const std::lock_guard guard(lock);
    condition.wait();
  };
  const Blocked<TypeParam> notified(wait);
  const Blocked<TypeParam> waiting(wait);
  lock.lock();
  condition.notify_one();
  in_child([&] {
    EXPECT_FALSE(condition.has_waiters());
    lock.unlock();
    const Blocked<TypeParam> newcomer(wait);
    const std::lock_guard guard(lock);
    condition.notify_one();
  });
  condition.notify_one();
  lock.unlock();
}

TYPED_TEST(Fork, TheChildDestroysWhatOthersWereReleasing) {
  auto gate = std::make_unique<Gate<TypeParam>>();
  BasicCountDownLatch<TypeParam> forked(1);
  gate->on_release = [&] { forked.wait(); };
  const Blocked<TypeParam> releaser([&] { gate->release(1); });
  in_child([&] { gate.reset(); });
  forked.count_down();
}

TYPED_TEST(Fork, TheChildDestroysABarrierWhosePartiesWillNeverLeave) {
  auto barrier = std::make_unique<BasicCyclicBarrier<TypeParam>>(2);
  const Blocked<TypeParam> party([&] { barrier->arrive_and_wait(); });
  in_child([&] {
    EXPECT_EQ(barrier->arrive_and_wait(), 0);
    barrier.reset();
  });
  barrier->arrive_and_wait();
}

TYPED_TEST(Fork, AHookThatForksKeepsItsPlaceInTheQueue) {
  Gate<TypeParam> gate;
  std::unique_ptr<Blocked<TypeParam>> behind;
  pid_t child = -1;
  int attempts = 0;
  const ThreadId forker = current_thread<TypeParam>();
  gate.acquire(1);
  gate.on_acquire = [&] {
    if (current_thread<TypeParam>() != forker || ++attempts != 2) return;
    behind = std::make_unique<Blocked<TypeParam>>([&] { gate.acquire(1); });
    child = fork_with_alarm();
    EXPECT_EQ(gate.queue_length(), child == 0 ? 1 : 2);
    gate.release(1);
  };
  gate.acquire(1);
  gate.release(1);
  if (child == 0) end_child();
  behind.reset();
  expect_success_of(child);
}

TYPED_TEST(Fork, NoLockOfTheLibrarysOwnStaysHeld) {
  auto& table = TypeParam::Threads::instance();
  const ThreadId forker = current_thread<TypeParam>();
  std::atomic<int> stage = 0;
  const std::jthread holder([&] {
    const std::scoped_lock both(TypeParam::template global<detail::OldNodes<TypeParam>>().mutex,
                                TypeParam::template global<detail::DumpTurn>().mutex);
    table.with_thread(forker, [&](auto& /*slot*/) {
      stage = 1;
      wait_until([&] { return stage == 2; });
    });
  });
  wait_until([&] { return stage == 1; });
  in_child([] {
    BasicReentrantLock<TypeParam> lock;
    hand_to_a_new_thread<TypeParam>(lock);
    EXPECT_THAT(thread_dump<TypeParam>(), HasSubstr("dumper=1"));
  });
  stage = 2;
}

TYPED_TEST(Fork, AtAnyMomentOfOtherThreadsLives) {
  BasicReentrantLock<TypeParam> lock(Fairness::fair);
  BasicCondition<TypeParam> condition(lock);
  const auto churn = [&](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      on_another_thread([&] {
        if (!lock.try_lock_for(20us)) return;
        condition.notify_one();
        condition.wait_for(20us);
        lock.unlock();
      });
    }
  };
  const std::array<std::jthread, 3> others{std::jthread(churn), std::jthread(churn),
                                           std::jthread(churn)};
  for (int i = 0; i < 100 && !this->HasFailure(); ++i) {
    const std::lock_guard guard(lock);
    in_child([&] {
      lock.unlock();
      hand_to_a_new_thread<TypeParam>(lock);
      std::destroy_at(&condition);
      std::destroy_at(&lock);
    });
  }
}

constinit ReentrantLock handlers_lock(Fairness::fair);
constinit bool handlers_active = false;

/// Before this file's first use of the library, as a program's own start-up code might.
const int registered = pthread_atfork([] { handlers_active ? handlers_lock.lock() : void(); },
                                      [] { handlers_active ? handlers_lock.unlock() : void(); },
                                      [] {
                                        if (!handlers_active) return;
                                        alarm(60);
                                        handlers_lock.unlock();
                                        std::lock_guard guard(handlers_lock);
                                      });

TEST(ForkHandlers, MayUseTheLibraryHoweverEarlyTheyWereRegistered) {
  ASSERT_EQ(registered, 0);
  handlers_lock.lock();
  const Blocked<RealLayer> waiter([] { const std::lock_guard guard(handlers_lock); });
  handlers_active = true;
  in_child([] { handlers_lock.unlock(); });
  handlers_active = false;
  handlers_lock.unlock();
}

TEST(ForkedDump, ShowsOnlyTheChildAndSaysWhenItHasNoServer) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const auto answer_to_signal = [&](std::string_view ending) {
    raise(SIGUSR1);
    std::string text;
    for (char letter = 0; !text.ends_with(ending) && read(ends[0], &letter, 1) == 1;)
      text += letter;
    return text;
  };
  dump_threads_on_signal(SIGUSR1, ends[1]);
  CountDownLatch latch(1);
  const Blocked<RealLayer> waiter([&] { latch.wait(); });
  (void)current_thread();
  in_child([&] {
    EXPECT_THAT(answer_to_signal("\n"), HasSubstr("must call dump_threads_on_signal again"));
    dump_threads_on_signal(SIGUSR1, ends[1]);
    const std::string dump = answer_to_signal("End of thread dump\n");
    EXPECT_THAT(dump, ::testing::ContainsRegex("#[0-9]+ nid=" + std::to_string(getpid())));
    EXPECT_THAT(dump, Not(HasSubstr("CountDownLatch")));
  });
  latch.count_down();
}

}  // namespace
}  // namespace aqs::testing
