// Real threads at full speed. They run plain, and under each sanitizer.

#include <algorithm>
#include <aqs/thread_dump.hpp>
#include <array>
#include <deque>
#include <memory>
#include <random>
#include <shared_mutex>
#include <vector>

#include "core/tests/counting_layer.hpp"
#include "core/tests/support.hpp"

namespace aqs::testing {
namespace {

#if defined(AQS_THREAD_SANITIZER) || defined(__SANITIZE_ADDRESS__)
constexpr int kTimeouts = 60'000;
#else
constexpr int kTimeouts = 3'000'000;
#endif

using Random = std::minstd_rand;

/// Runs `step` over and over on each of `threads`, while another thread interrupts them.
template <class Layer>
void hammer(int threads, int steps, const std::function<void(Random&)>& step) {
  std::atomic<int> running = threads;
  BasicCountDownLatch<Layer> start(1);
  std::deque<Actor<Layer>> actors;
  for (int seed = 1; seed <= threads; ++seed) {
    actors.emplace_back([&, seed] {
      Random random(seed);
      for (int i = -1; i < steps; ++i) {
        try {
          i < 0 ? start.wait() : step(random);
        } catch (const Interrupted&) {
          continue;
        }
      }
      --running;
    });
  }
  start.count_down();
  for (std::size_t turn = 0; running > 0; ++turn) {
    actors[turn % actors.size()].interrupt();
    std::this_thread::sleep_for(200us);
  }
}

std::chrono::microseconds brief(Random& random) { return std::chrono::microseconds(random() % 40); }

/// Gives up the processor now and then, so that queues form even on one core.
void linger(Random& random) {
  if (random() % 32 == 0) std::this_thread::sleep_for(1us);
}

template <class Lock>
bool lock_somehow(Lock& lock, Random& random) {
  switch (random() % 4) {
    case 0: lock.lock(); return true;
    case 1: lock.lock_interruptibly(); return true;
    case 2: return lock.try_lock();
    default: return lock.try_lock_for(brief(random));
  }
}

template <class Layer>
struct Stress : ::testing::Test {
  void TearDown() override { EXPECT_TRUE(detail::Sweeper<Layer>::sweep_everything()); }
};
TYPED_TEST_SUITE(Stress, Layers);

TYPED_TEST(Stress, WritersExcludeEverybody) {
  for (const Fairness fairness : {Fairness::non_fair, Fairness::fair}) {
    BasicReentrantReadWriteLock<TypeParam> lock(fairness);
    bool writing = false;
    hammer<TypeParam>(6, 1000, [&](Random& random) {
      if (random() % 3 == 0) {
        if (!lock_somehow(lock, random)) return;
        EXPECT_FALSE(std::exchange(writing, true));
        linger(random);
        writing = false;
        lock.unlock();
      } else if (const std::shared_lock read(lock, brief(random)); read) {
        linger(random);
        EXPECT_FALSE(writing);
      }
    });
    EXPECT_FALSE(lock.has_queued_threads());
  }
}

TYPED_TEST(Stress, ConditionsKeepTheLockThroughTimeoutsAndInterrupts) {
  BasicReentrantLock<TypeParam> lock;
  BasicCondition<TypeParam> condition(lock);
  long guarded = 0;
  std::atomic<long> counted = 0;
  hammer<TypeParam>(6, 1500, [&](Random& random) {
    if (!lock_somehow(lock, random)) return;
    const std::lock_guard guard(lock, std::adopt_lock);
    linger(random);
    switch (random() % 3) {
      case 0: condition.notify_one(); break;
      case 1: condition.notify_all(); break;
      default: condition.wait_for(brief(random));
    }
    ++guarded;
    counted.fetch_add(1, std::memory_order_relaxed);
  });
  EXPECT_EQ(guarded, counted);
}

TYPED_TEST(Stress, PermitsAreNeitherLostNorMadeWhileDumpsAreTaken) {
  BasicSemaphore<TypeParam> semaphore(3);
  std::atomic<int> taken = 0;
  const std::jthread observer([](const std::stop_token& stop) {
    while (!stop.stop_requested()) EXPECT_FALSE(thread_dump<TypeParam>().empty());
  });
  hammer<TypeParam>(6, 1500, [&](Random& random) {
    const int permits = static_cast<int>(1 + random() % 3);
    if (random() % 2 == 0) {
      semaphore.acquire_uninterruptibly(permits);
    } else if (!semaphore.try_acquire_for(permits, brief(random))) {
      return;
    }
    EXPECT_LE(taken += permits, 3);
    linger(random);
    taken -= permits;
    semaphore.release(permits);
  });
  EXPECT_EQ(semaphore.available_permits(), 3);
}

TYPED_TEST(Stress, ShortLivedThreadsComeAndGo) {
  Gate<TypeParam> gate;
  std::atomic<ThreadId> latest;
  int visits = 0;
  hammer<TypeParam>(4, 60, [&](Random& random) {
    on_another_thread([&] {
      const ThreadId earlier = latest.exchange(TypeParam::current_thread());
      unpark<TypeParam>(earlier);
      interrupt<TypeParam>(earlier);
      gate.acquire(1);
      ++visits;
      std::this_thread::sleep_for(brief(random));
      gate.release(1);
    });
  });
  EXPECT_EQ(visits, 240);
}

/// The memory of an object, which is overwritten as soon as the object is destroyed. A late write
/// then shows, and a late read finds links that lead nowhere.
template <class Object>
class Plot {
 public:
  Object& make(auto&&... arguments) { return *new (bytes_.data()) Object(arguments...); }
  void destroy(Object& object) {
    object.~Object();
    bytes_.fill(kPoison);
  }
  [[nodiscard]] bool is_undisturbed() const {
    return std::ranges::all_of(bytes_, [](std::byte byte) { return byte == kPoison; });
  }

 private:
  static constexpr std::byte kPoison{0xA5};
  alignas(Object) std::array<std::byte, sizeof(Object)> bytes_{};
};

/// Each round makes an object, uses it on two threads, and destroys it as soon as `mine` returns.
template <class Object, class... Arguments>
void destroy_at_once(void (*mine)(Object&), void (*theirs)(Object&), Arguments... arguments) {
  std::vector<Plot<Object>> plots(1000);
  std::atomic<Object*> handed = nullptr;
  Semaphore arrived(0);
  std::jthread other([&] {
    for (std::size_t round = 0; round < plots.size(); ++round) {
      arrived.acquire();
      theirs(*handed.exchange(nullptr));
    }
  });
  for (Plot<Object>& plot : plots) {
    Object& object = plot.make(arguments...);
    handed = &object;
    arrived.release();
    mine(object);
    plot.destroy(object);
  }
  other.join();
  EXPECT_TRUE(std::ranges::all_of(plots, &Plot<Object>::is_undisturbed));
}

TYPED_TEST(Stress, AWaiterMayDestroyWhatWokeIt) {
  destroy_at_once<BasicCountDownLatch<TypeParam>>([](auto& latch) { latch.wait(); },
                                                  [](auto& latch) { latch.count_down(); }, 1);
  destroy_at_once<BasicSemaphore<TypeParam>>([](auto& semaphore) { semaphore.acquire(); },
                                             [](auto& semaphore) { semaphore.release(); }, 0);
  const auto arrive = [](BasicCyclicBarrier<TypeParam>& barrier) { barrier.arrive_and_wait(); };
  destroy_at_once<BasicCyclicBarrier<TypeParam>>(arrive, arrive, 2);

  struct Monitor {
    BasicReentrantLock<TypeParam> lock;
    BasicCondition<TypeParam> changed{lock};
    bool done = false;
  };
  destroy_at_once<Monitor>(
      [](Monitor& monitor) {
        const std::lock_guard guard(monitor.lock);
        monitor.changed.wait([&] { return monitor.done; });
      },
      [](Monitor& monitor) {
        const std::lock_guard guard(monitor.lock);
        monitor.done = true;
        monitor.changed.notify_one();
      });
}

TYPED_TEST(Stress, ANotifierMayDestroyTheCondition) {
  BasicReentrantLock<TypeParam> lock;
  for (int round = 0; round < 100; ++round) {
    Plot<BasicCondition<TypeParam>> plot;
    BasicCondition<TypeParam>& condition = plot.make(lock);
    std::atomic<int> waiting = 0;
    bool destroyed = false;
    {
      const Actor<TypeParam> untimed([&] {
        const std::lock_guard guard(lock);
        ++waiting;
        condition.wait();
        EXPECT_TRUE(destroyed);
      });
      // Its timeout races with the notification.
      const Actor<TypeParam> timed([&] {
        const std::lock_guard guard(lock);
        ++waiting;
        EXPECT_TRUE(!condition.wait_for(std::chrono::microseconds(2 * round)) || destroyed);
      });
      while (waiting < 2) std::this_thread::yield();
      const std::lock_guard guard(lock);
      condition.notify_all();
      plot.destroy(condition);
      destroyed = true;
    }
    EXPECT_TRUE(plot.is_undisturbed());
  }
}

TYPED_TEST(Stress, HooksMayUseOtherSynchronizersToAnyDepth) {
  std::array<Gate<TypeParam>, 12> gates;
  std::size_t deepest = 0;
  for (std::size_t i = 0; i < gates.size(); ++i) {
    gates[i].acquire(1);
    // Only the attempt made from the queue goes deeper, so each level holds nodes meanwhile.
    gates[i].on_acquire = [&, i] {
      if (!gates[i].has_queued_threads()) return;
      deepest = i;
      if (i + 1 < gates.size()) {
        gates[i + 1].acquire(1);
      } else {
        gates[0].release(1);
      }
    };
    if (i + 1 < gates.size()) gates[i].on_release = [&, i] { gates[i + 1].release(1); };
  }
  on_another_thread([&] { gates[0].acquire(1); });
  EXPECT_EQ(deepest, gates.size() - 1);
}

/// Each reading is a tick later, so a wait of two ticks queues and then times out at once.
struct TickClock {
  using duration = std::chrono::nanoseconds;
  using rep = duration::rep;
  using period = duration::period;
  using time_point = std::chrono::time_point<TickClock>;
  static constexpr bool is_steady = true;

  static time_point now() {
    thread_local time_point time;
    return time += 1ns;
  }
};

TEST(Memory, StaysBoundedWhileOthersTimeOutBehindASleeper) {
  constexpr int kQuitters = 3;
  BasicSemaphore<CountingLayer> semaphore(0);
  const std::jthread sleeper([&] { semaphore.acquire(); });
  wait_until([&] { return semaphore.has_queued_threads(); });
  std::array<int, kQuitters> peaks{};
  std::vector<std::jthread> quitters;
  quitters.reserve(kQuitters);
  for (int& peak : peaks) {
    quitters.emplace_back([&semaphore, &peak] {
      for (int i = 0; i < kTimeouts / kQuitters; ++i) {
        ASSERT_FALSE(semaphore.try_acquire_until(TickClock::now() + 2ns));
        peak = std::max(peak, CountingLayer::live.load());
      }
    });
  }
  quitters.clear();
  semaphore.release();
  EXPECT_GE(CountingLayer::made, kTimeouts);
  EXPECT_LT(std::ranges::max(peaks), 500);
}

TEST(Memory, AQueuesLastNodeGoesWithItsSynchronizer) {
  auto semaphore = std::make_unique<BasicSemaphore<CountingLayer>>(0);
  EXPECT_FALSE(semaphore->try_acquire_until(TickClock::now() + 2ns));
  EXPECT_FALSE(detail::Sweeper<CountingLayer>::sweep_everything());
  EXPECT_EQ(CountingLayer::live, 1);
  semaphore.reset();
  EXPECT_TRUE(detail::Sweeper<CountingLayer>::sweep_everything());
  EXPECT_EQ(CountingLayer::live, 0);
}

/// Later arrivals time out first, so threads hand their nodes over and sweep each other's.
TEST(Memory, ThreadsSweepNodesThatOthersStillWaitIn) {
  BasicSemaphore<CountingLayer> semaphore(1, Fairness::fair);
  for (int generation = 0; generation < 8; ++generation) {
    hammer<CountingLayer>(12, 400, [&](Random& random) {
      if (!semaphore.try_acquire_for(8 * brief(random))) return;
      std::this_thread::sleep_for(200us);
      semaphore.release();
    });
  }
  EXPECT_EQ(semaphore.available_permits(), 1);
  detail::Sweeper<CountingLayer>::sweep_everything();
  EXPECT_LE(CountingLayer::live, 12);
}

}  // namespace
}  // namespace aqs::testing
