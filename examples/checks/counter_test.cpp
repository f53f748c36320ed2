// A counter that loses an update, and the loop that cures it.

#include <gtest/gtest.h>

#include <aqs/checker.hpp>

namespace {

using namespace aqs::checker;
using Counter = Atomic<int, "count">;

void load_then_store(Counter& count) { count.store(count.load() + 1); }

void swap_until_done(Counter& count) {
  int seen = count.load();
  while (!count.compare_exchange_weak(seen, seen + 1)) {
  }
}

Result count_to_two(void (*increment)(Counter&)) {
  return check([increment] {
    Counter count;
    Thread other([&] { increment(count); });
    increment(count);
    other.join();
    AQS_ASSERT(count.load() == 2);
  });
}

TEST(Counter, ALoadAndAStoreLoseAnUpdate) {
  EXPECT_EQ(count_to_two(load_then_store).kind, Kind::assertion);
}

TEST(Counter, ACompareAndSwapLoopDoesNot) { EXPECT_TRUE(count_to_two(swap_until_done)); }

}  // namespace
