// A budget of bytes, which needs more than an int of state.

#include <gtest/gtest.h>

#include <aqs/checker.hpp>
#include <chrono>
#include <cstdint>

namespace {

using namespace aqs::checker;

constexpr std::int64_t kTebibyte = std::int64_t{1} << 40;

/// `Amount` is what a release is computed in.
template <class Amount>
class Budget : public aqs::LongSynchronizer<Budget<Amount>, Layer> {
 public:
  std::int64_t try_acquire_shared(std::int64_t bytes) {
    for (;;) {
      const std::int64_t free = this->state();
      if (free < bytes || this->compare_and_set_state(free, free - bytes)) return free - bytes;
    }
  }
  bool try_release_shared(std::int64_t bytes) {
    for (;;) {
      const std::int64_t free = this->state();
      if (this->compare_and_set_state(free, static_cast<Amount>(free + bytes))) return true;
    }
  }
};

template <class Amount>
void spend_two_grants() {
  Budget<Amount> budget;
  Thread spender([&] { budget.acquire_shared(kTebibyte + 1); });
  budget.release_shared(kTebibyte);
  budget.release_shared(kTebibyte);
  spender.join();
  AQS_ASSERT(budget.state() == kTebibyte - 1);
}

TEST(LongState, AllOfItIsChecked) {
  for (const Engine engine : {Engine::states, Engine::relacy}) {
    EXPECT_TRUE(check(spend_two_grants<std::int64_t>, {.engine = engine}));
    EXPECT_EQ(check(spend_two_grants<int>, {.engine = engine}).kind, Kind::deadlock);
  }
}

struct WideMutex : aqs::LongSynchronizer<WideMutex, Layer> {
  bool try_acquire(std::int64_t holds) { return compare_and_set_state(0, holds); }
  bool try_release(std::int64_t holds) { return compare_and_set_state(holds, 0); }
  bool is_held_exclusively() { return state() != 0; }

  void lock() { acquire(kTebibyte); }
  void unlock() { AQS_ASSERT(release(kTebibyte)); }
};

TEST(LongState, AConditionRestoresItWithTheTimeThatIsLeft) {
  EXPECT_TRUE(check([] {
    WideMutex mutex;
    Condition changed(mutex);
    Plain<bool, "ready"> ready;
    const Thread notifier([&] {
      const aqs::LockGuard guard(mutex);
      ready.store(true);
      if (mutex.has_waiters(changed)) changed.notify_one();
    });
    const aqs::LockGuard guard(mutex);
    std::chrono::nanoseconds left = std::chrono::seconds(1);
    while (!ready.load() && left > left.zero()) left = changed.wait_nanos(left);
    AQS_ASSERT(mutex.owns(changed) && mutex.state() == kTebibyte);
  }));
}

TEST(Parking, TheLibrarysFunctionsTakeTheCheckingLayer) {
  EXPECT_TRUE(check([] {
    const auto sleeper = aqs::current_thread<Layer>();
    Thread waker([&] { aqs::unpark<Layer>(sleeper); });
    aqs::park_for<Layer>(std::chrono::seconds(0));
    aqs::park<Layer>();
  }));
}

}  // namespace
