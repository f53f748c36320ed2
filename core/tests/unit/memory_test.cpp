// The bound on live nodes, under schedules chosen to break it. One thread runs at a time.

#include <algorithm>
#include <deque>
#include <mutex>
#include <random>
#include <stdexcept>
#include <vector>

#include "core/tests/counting_layer.hpp"
#include "core/tests/support.hpp"

namespace aqs::testing {
namespace {

/// A thread that makes timed waits, and stops in each twice: when it has joined the queue, and
/// when it has passed over cancelled nodes and is about to mark its own.
class Puppet {
 public:
  /// Its first reading lets a wait begin. The next stops the thread, and is then too late.
  struct Clock : std::chrono::steady_clock {
    using time_point = std::chrono::time_point<Clock>;
    static time_point now() {
      if (std::exchange(self->first_reading_, false)) return {};
      self->stop();
      return time_point::max();
    }
  };
  static constexpr Clock::time_point kDeadline{1s};

  /// A condition's wait does not read the clock before it joins.
  Puppet(const std::function<void()>& wait, bool reads_before_joining)
      : thread_([=, this] {
          self = this;
          CountingLayer::before_cancelled = [this] {
            if (slow_) stop();
          };
          for (turn_.acquire(); !quit_; stop()) {
            first_reading_ = reads_before_joining;
            wait();
          }
        }) {}
  // NOLINTNEXTLINE(bugprone-exception-escape): one permit cannot overflow.
  ~Puppet() {
    quit_ = true;
    turn_.release();
  }

  void join_queue() { run(false); }
  void begin_to_leave() { run(true); }
  void leave() { run(false); }

 private:
  void run(bool slow) {
    slow_ = slow;
    turn_.release();
    stopped_.acquire();
  }
  void stop() {
    stopped_.release();
    turn_.acquire();
  }

  static inline thread_local Puppet* self = nullptr;
  Semaphore turn_{0};
  Semaphore stopped_{0};
  bool first_reading_ = false;
  bool slow_ = false;
  bool quit_ = false;
  std::jthread thread_;
};

class LiveNodes : public ::testing::Test {
 protected:
  void hire(int count, const std::function<void()>& wait, bool reads_before_joining) {
    for (int i = 0; i < count; ++i) puppets_.emplace_back(wait, reads_before_joining);
  }
  void hire_pollers(int count) {
    hire(count, [this] { EXPECT_FALSE(empty_.try_acquire_until(Puppet::kDeadline)); }, true);
  }

  /// Repeats `round` until there have been three times as many waits as may be live.
  void expect_bounded(const std::function<void()>& round) {
    const int bound = 800 * static_cast<int>(puppets_.size()) + 20 * 2;
    const int enough = CountingLayer::made + 3 * bound;
    int peak = 0;
    while (CountingLayer::made < enough) {
      round();
      peak = std::max(peak, CountingLayer::live.load());
    }
    // Even the worst of these patterns is far from the worst case.
    EXPECT_LE(peak, bound / 6);
  }

  void later_arrivals_leave_first() {
    for (Puppet& puppet : puppets_) puppet.join_queue();
    std::for_each(puppets_.rbegin(), puppets_.rend(), [](Puppet& puppet) { puppet.leave(); });
  }

  /// The queue is never empty, and the oldest leaves.
  void expect_bounded_in_relay() {
    puppets_[0].join_queue();
    int oldest = 0;
    expect_bounded([&] {
      puppets_[1 - oldest].join_queue();
      puppets_[std::exchange(oldest, 1 - oldest)].leave();
    });
    puppets_[oldest].leave();
  }

  BasicSemaphore<CountingLayer> empty_{0};
  std::deque<Puppet> puppets_;
};

TEST_F(LiveNodes, LaterArrivalsTimeOutFirst) {
  hire_pollers(8);
  expect_bounded([this] { later_arrivals_leave_first(); });
}

TEST_F(LiveNodes, EarlierArrivalsTimeOutFirst) {
  hire_pollers(2);
  expect_bounded_in_relay();
}

/// Each finds its predecessor uncancelled, so the queue itself becomes one long chain.
TEST_F(LiveNodes, EachCancellationOverlapsTheNext) {
  hire_pollers(2);
  puppets_[0].join_queue();
  puppets_[0].begin_to_leave();
  int oldest = 0;
  expect_bounded([&] {
    puppets_[1 - oldest].join_queue();
    puppets_[1 - oldest].begin_to_leave();
    puppets_[std::exchange(oldest, 1 - oldest)].leave();
  });
  puppets_[oldest].leave();
}

TEST_F(LiveNodes, EachChainEndsInANodeOfAThreadThatExits) {
  hire_pollers(4);
  expect_bounded([this] {
    for (Puppet& puppet : puppets_) puppet.join_queue();
    on_another_thread([this] { EXPECT_FALSE(empty_.try_acquire_for(100us)); });
    std::for_each(puppets_.rbegin(), puppets_.rend(), [](Puppet& puppet) { puppet.leave(); });
  });
}

TEST_F(LiveNodes, ThreadsTakeStepsAtRandomAndSomeRarely) {
  hire_pollers(6);
  std::minstd_rand random(1);
  std::vector<int> steps(puppets_.size());
  const auto step = [&](std::size_t who) {
    steps[who]++ % 3 == 1 ? puppets_[who].begin_to_leave() : puppets_[who].leave();
  };
  expect_bounded([&] { step(std::min(random() % steps.size(), random() % steps.size())); });
  for (std::size_t who = 0; who < steps.size(); ++who) {
    while (steps[who] % 3 != 0) step(who);
  }
}

TEST_F(LiveNodes, LaterArrivalsAtAConditionTimeOutFirst) {
  BasicReentrantLock<CountingLayer> lock;
  BasicCondition<CountingLayer> condition(lock);
  const auto wait = [&] {
    const std::lock_guard guard(lock);
    EXPECT_FALSE(condition.wait_until(Puppet::kDeadline));
  };
  hire(4, wait, false);
  expect_bounded([this] { later_arrivals_leave_first(); });
}

TEST_F(LiveNodes, WaitersLeaveAConditionWithoutItsLock) {
  Gate<CountingLayer> gate;
  BasicCondition<CountingLayer> condition(gate);
  const auto wait = [&] {
    gate.on_acquire = [] {};
    gate.acquire(1);
    gate.on_acquire = [] { throw std::runtime_error("hook"); };
    EXPECT_THROW(condition.wait_until(Puppet::kDeadline), std::runtime_error);
  };
  hire(2, wait, false);
  expect_bounded_in_relay();
}

}  // namespace
}  // namespace aqs::testing
