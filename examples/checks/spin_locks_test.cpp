// Two queue locks in which each thread spins on a flag of its own: CLH (Craig, Landin and
// Hagersten), from which AbstractQueuedSynchronizer's queue descends, and MCS (Mellor-Crummey and
// Scott). A spin that another thread ends is waiting; one that nobody ends is a livelock.

#include <gtest/gtest.h>

#include <aqs/checker.hpp>
#include <array>

namespace {

using namespace aqs::checker;

/// Each thread spins on the node of the thread before it.
template <std::memory_order kUnlockOrder>
class ClhLock {
 public:
  struct Node {
    Atomic<bool, "busy"> busy;
  };

  void lock(Node& mine) {
    mine.busy.store(true, std::memory_order_relaxed);
    const Node* before = tail_.exchange(&mine, std::memory_order_acq_rel);
    while (before->busy.load(std::memory_order_acquire)) {
    }
  }

  void unlock(Node& mine) { mine.busy.store(false, kUnlockOrder); }

 private:
  Node first_;
  Atomic<Node*, "tail"> tail_{&first_};
};

/// Each thread spins on its own node, which the thread before it clears.
template <bool kWaitsForLink>
class McsLock {
 public:
  struct Node {
    Atomic<bool, "waiting"> waiting;
    Atomic<Node*, "next"> next;
  };

  void lock(Node& mine) {
    Node* before = tail_.exchange(&mine);
    if (before == nullptr) return;
    mine.waiting.store(true);
    before->next.store(&mine);
    while (mine.waiting.load()) {
    }
  }

  void unlock(Node& mine) {
    if (Node* expected = &mine; tail_.compare_exchange_strong(expected, nullptr)) return;
    // A successor has taken the tail, but may not have linked itself yet.
    Node* next = mine.next.load();
    while (kWaitsForLink && next == nullptr) next = mine.next.load();
    if (next != nullptr) next->waiting.store(false);
  }

 private:
  Atomic<Node*, "tail"> tail_;
};

template <class Lock>
void three_threads_add() {
  Lock lock;
  std::array<typename Lock::Node, 3> nodes;
  Plain<int, "total"> total;
  const auto add = [&](typename Lock::Node& mine) {
    lock.lock(mine);
    total.store(total.load() + 1);
    lock.unlock(mine);
  };
  {
    const Thread first([&] { add(nodes[0]); });
    const Thread second([&] { add(nodes[1]); });
    add(nodes[2]);
  }
  AQS_ASSERT(total.load() == 3);
}

const Options kMemoryOrders = {.engine = Engine::relacy};

TEST(ClhLock, GuardsItsData) {
  EXPECT_TRUE(check(three_threads_add<ClhLock<std::memory_order_release>>, kMemoryOrders));
}

TEST(ClhLock, ARelaxedUnlockShowsOnlyUnderMemoryOrders) {
  const auto test = three_threads_add<ClhLock<std::memory_order_relaxed>>;
  EXPECT_TRUE(check(test));
  EXPECT_EQ(check(test, kMemoryOrders).kind, Kind::data_race);
}

TEST(McsLock, GuardsItsData) { EXPECT_TRUE(check(three_threads_add<McsLock<true>>)); }

TEST(McsLock, MustWaitForItsSuccessorToLinkItself) {
  EXPECT_EQ(check(three_threads_add<McsLock<false>>).kind, Kind::livelock);
}

}  // namespace
