// Steps of the core that no scenario file can reach, checked from C++.

#include <gtest/gtest.h>

#include <aqs/checker.hpp>
#include <chrono>
#include <cstdint>
#include <mutex>

namespace aqs::checker {
namespace {

using namespace std::chrono_literals;

struct ClockFailure {};

/// Its clock throws wherever the time could have run out.
template <bool kPassesOn>
struct FailingClock : Layer {
  struct Deadline : Layer::Deadline {
    static Deadline after(auto /*time*/) { return {}; }
    static Deadline at(auto /*time*/) { return {}; }
    bool expired(Site site = {}) {
      if (Layer::Deadline::expired(site)) throw ClockFailure();
      return false;
    }
  };
};

}  // namespace
}  // namespace aqs::checker

/// These tests destroy no condition early, so a notification may always be passed on.
template <>
struct aqs::detail::ConditionStay<aqs::checker::FailingClock<true>> {
  ConditionStay(auto& /*queue*/, std::uintptr_t /*condition*/, const auto& /*node*/) {}
  static bool others_await() { return true; }
};

namespace aqs::checker {
namespace {

using Failing = FailingClock<true>;

void a_clock_fails_during_a_notification() {
  BasicReentrantLock<Failing> lock;
  BasicCondition<Failing> changed(lock);
  Thread waiter([&] {
    const std::scoped_lock guard(lock);
    try {
      changed.wait_for(1s);
    } catch (const ClockFailure&) {
      AQS_ASSERT(lock.hold_count() == 1);
    }
  });
  lock.lock();
  changed.notify_one();
  lock.unlock();
  waiter.join();
  AQS_ASSERT(!lock.has_queued_threads() && !lock.is_locked());
}

TEST(Unwinding, AConditionsWaitTakesItsLockBack) {
  EXPECT_TRUE(check(a_clock_fails_during_a_notification));
  EXPECT_TRUE(check(a_clock_fails_during_a_notification,
                    {.engine = Engine::relacy, .search = Search::bounded}));
}

template <class L>
void one_notification_for_two_waiters() {
  BasicReentrantLock<L> lock;
  BasicCondition<L> changed(lock);
  Plain<bool, "ready"> ready;
  const Thread unlucky([&] {
    const std::scoped_lock guard(lock);
    try {
      changed.wait_for(1s, [&] { return ready.load(); });
    } catch (const ClockFailure&) {
      return;
    }
    changed.notify_one();
  });
  const Thread patient([&] {
    const std::scoped_lock guard(lock);
    changed.wait([&] { return ready.load(); });
  });
  const std::scoped_lock guard(lock);
  ready.store(true);
  changed.notify_one();
}

TEST(Unwinding, ANotificationMustBePassedOn) {
  EXPECT_TRUE(check(one_notification_for_two_waiters<Failing>));
  EXPECT_EQ(check(one_notification_for_two_waiters<FailingClock<false>>).kind, Kind::deadlock);
}

TEST(Unwinding, APartyWhoseClockFailsLeavesNobodyWaiting) {
  EXPECT_TRUE(check([] {
    BasicCyclicBarrier<Failing> barrier(2);
    Thread unlucky([&] {
      try {
        barrier.arrive_and_wait_for(1s);
      } catch (const ClockFailure&) {
        return;
      }
    });
    try {
      barrier.arrive_and_wait();
    } catch (const BrokenBarrier&) {
      AQS_ASSERT(barrier.is_broken());
    }
  }));
}

/// Gives the nodes of a thread that is in its queue to whoever sweeps next, as the real layer does
/// through the old nodes.
struct HandsOver : Synchronizer<HandsOver, Layer> {
  static constexpr int kHandOver = 1;

  bool try_acquire(int request) {
    const auto own = aqs::detail::Hazards<Layer>::mine().record();
    if (request == kHandOver && own->nodes.load()) {
      const auto shared = aqs::detail::Registry<Layer>::claim();
      shared->nodes.store(own->nodes.load());
      own->nodes.store(nullptr);
      aqs::detail::Registry<Layer>::vacate(shared);
      handed_over.store(true);
    }
    return state() != 0;
  }
  bool try_release(int /*unused*/) { return compare_and_set_state(0, 1); }

  Atomic<bool, "handed_over"> handed_over;
};

TEST(Reclamation, OneThreadSweepsANodeThatAnotherWaitsIn) {
  const auto test = [] {
    HandsOver gate;
    const Thread waiter([&] {
      (void)gate.try_acquire_for(HandsOver::kHandOver, 1s);
      gate.handed_over.store(true);
    });
    while (!gate.handed_over.load()) {
    }
    aqs::detail::Sweeper<Layer>::sweep_everything();
    gate.release(0);
  };
  EXPECT_TRUE(check(test, {.reclaim = true}));
}

}  // namespace
}  // namespace aqs::checker
