#include <gmock/gmock.h>

#include <aqs/thread_dump.hpp>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "core/tests/support.hpp"

namespace aqs::testing {
namespace {

using ::testing::HasSubstr;

constexpr std::int64_t kHuge = std::int64_t{1} << 40;

/// A budget of bytes. What is left over would be negative as an int.
class Budget : public LongSynchronizer<Budget, RealLayer> {
  friend LongSynchronizer<Budget, RealLayer>;

  std::int64_t try_acquire_shared(std::int64_t bytes) {
    for (;;) {
      const std::int64_t free = state();
      if (free < bytes || compare_and_set_state(free, free - bytes)) return free - bytes;
    }
  }
  bool try_release_shared(std::int64_t bytes) {
    for (std::int64_t free = state(); !compare_and_set_state(free, free + bytes);) free = state();
    return true;
  }
};

struct WideMutex : LongSynchronizer<WideMutex, RealLayer> {
  bool try_acquire(auto holds) { return compare_and_set_state(0, holds); }
  bool try_release(std::int64_t holds) { return compare_and_set_state(holds, 0); }
  bool is_held_exclusively() { return state() != 0; }
};

TEST(LongState, NothingIsCutToAnInt) {
  Budget budget;
  budget.release_shared(kHuge);
  EXPECT_FALSE(budget.try_acquire_shared_for(2 * kHuge, 1ms));
  Blocked<RealLayer> waiter([&] { budget.acquire_shared(2 * kHuge); });
  EXPECT_EQ(blocker_of(waiter.id()).object, &budget);
  EXPECT_THAT(thread_dump(), ::testing::AllOf(HasSubstr(" wants=2199023255552\n"),
                                              HasSubstr(" state=1099511627776 queue=#")));
  budget.release_shared(kHuge + 0x8000'0000);
  waiter.join();
  EXPECT_EQ(budget.state(), 0x8000'0000);
}

TEST(LongState, AConditionRestoresAllOfIt) {
  WideMutex mutex;
  Condition condition(mutex);
  mutex.acquire(kHuge + 1);
  EXPECT_FALSE(condition.wait_for(1us));
  EXPECT_EQ(mutex.state(), kHuge + 1);
}

TEST(Ownership, EachSynchronizerRefusesAnothersCondition) {
  WideMutex mutex;
  Gate<RealLayer> gate;
  ReentrantLock lock;
  Condition of_mutex(mutex);
  const Condition of_gate(gate);
  const Condition of_lock(lock);
  EXPECT_TRUE(mutex.owns(of_mutex) && gate.owns(of_gate) && lock.owns(of_lock));
  EXPECT_FALSE(mutex.owns(of_gate) || gate.owns(of_lock) || lock.owns(of_mutex));
  EXPECT_THROW((void)mutex.has_waiters(of_gate), std::invalid_argument);
  EXPECT_THROW((void)gate.wait_queue_length(of_lock), std::invalid_argument);
  EXPECT_THROW((void)gate.waiting_threads(of_mutex), std::invalid_argument);
  EXPECT_THROW((void)mutex.has_waiters(of_mutex), IllegalMonitorState);

  const Blocked<RealLayer> waiter([&] {
    mutex.acquire(1);
    of_mutex.wait();
  });
  mutex.acquire(1);
  EXPECT_EQ(mutex.waiting_threads(of_mutex), std::vector{waiter.id()});
  of_mutex.notify_one();
  EXPECT_EQ(mutex.wait_queue_length(of_mutex), 0);
  mutex.release(1);
}

}  // namespace
}  // namespace aqs::testing
