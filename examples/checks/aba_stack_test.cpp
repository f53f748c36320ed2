// ABA on a lock-free stack whose nodes are reused. A thread reads top = A and A.next = B, and is
// delayed. Another pops A and B, and pushes A back. The first thread's compare-and-set still finds
// A, and makes B the top, though B is in use. A stamp on the top tells the two A's apart.

#include <gtest/gtest.h>

#include <aqs/checker.hpp>
#include <array>

namespace {

using namespace aqs::checker;

constexpr int kNone = -1;

/// Nodes are indexes into a pool. Without `kStamped`, the stamp never changes.
template <bool kStamped>
class Stack {
 public:
  void push(int node) {
    for (;;) {
      const aqs::Stamped<int> top = top_.load();
      next_.at(node).store(top.value);
      if (replace(top, node)) return;
    }
  }

  int pop() {
    for (;;) {
      const aqs::Stamped<int> top = top_.load();
      if (top.value == kNone || replace(top, next_.at(top.value).load())) return top.value;
    }
  }

 private:
  bool replace(aqs::Stamped<int> top, int node) {
    return top_.compare_and_set(top, kStamped ? top.then(node) : aqs::Stamped<int>{node});
  }

  StampedReference<int> top_{kNone};
  std::array<Atomic<int, "next">, 3> next_;
};

template <bool kStamped>
void nobody_gets_a_node_that_is_in_use() {
  Stack<kStamped> stack;
  for (const int node : {2, 1, 0}) stack.push(node);

  Thread delayed([&] { stack.pop(); });
  const int returned = stack.pop();
  const int kept = stack.pop();
  stack.push(returned);
  delayed.join();

  AQS_ASSERT(stack.pop() != kept);
}

TEST(Stack, SuffersFromAba) {
  EXPECT_EQ(check(nobody_gets_a_node_that_is_in_use<false>).kind, Kind::assertion);
}

TEST(Stack, IsCuredByAStamp) { EXPECT_TRUE(check(nobody_gets_a_node_that_is_in_use<true>)); }

}  // namespace
