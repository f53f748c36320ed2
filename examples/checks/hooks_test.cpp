// The headers that are audited are the ones that ship: here they run on real threads.

#include <gtest/gtest.h>

#include <aqs/checker.hpp>
#include <atomic>
#include <mutex>
#include <thread>
#include <vector>

#include "../hooks/latch.hpp"
#include "../hooks/mutex.hpp"
#include "../hooks/two_permit_lock.hpp"

namespace {

TEST(Hooks, RunOnRealThreads) {
  constexpr int kThreads = 4;
  constexpr int kRounds = 1000;
  Latch<aqs::RealLayer> start;
  TwoPermitLock<aqs::RealLayer> pair;
  Mutex<aqs::RealLayer> mutex;
  std::atomic<int> inside = 0;
  int total = 0;

  std::vector<std::jthread> threads(kThreads);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      start.acquire_shared(1);
      for (int round = 0; round < kRounds; ++round) {
        const std::lock_guard one_of_two(pair);
        EXPECT_LE(++inside, 2);
        mutex.acquire(1);
        ++total;
        mutex.release(1);
        --inside;
      }
    });
  }
  start.release_shared(1);
  threads.clear();
  EXPECT_EQ(total, kThreads * kRounds);
}

/// A class that keeps all its state in the Layer can be used in a C++ test too.
template <template <class> class Lock>
void add_under_lock() {
  Lock<aqs::checker::Layer> lock;
  aqs::checker::Plain<int, "total"> total;
  const auto add = [&] {
    lock.acquire(1);
    total.store(total.load() + 1);
    lock.release(1);
  };
  const aqs::checker::Thread other(add);
  add();
}

TEST(Hooks, RunInAClosure) {
  EXPECT_TRUE(aqs::checker::check(add_under_lock<Mutex>));
  EXPECT_EQ(aqs::checker::check(add_under_lock<FaultyMutex>).kind, aqs::checker::Kind::data_race);
}

}  // namespace
