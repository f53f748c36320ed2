// Threads acquire, touch one shared counter and release, as fast as they can for a fixed time.
// A fixed number of rounds for each thread would flatter an unfair lock, whose threads finish one
// after another. Throughput.java does the same on the JDK.

#include <absl/synchronization/mutex.h>
#include <benchmark/benchmark.h>
#include <semaphore.h>

#include <aqs/aqs.hpp>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <latch>
#include <mutex>
#include <shared_mutex>
#include <thread>
#include <vector>

namespace {

constexpr std::chrono::milliseconds kWindow(100);
constexpr std::size_t kCacheLine = 64;

class AbseilMutex {
 public:
  AbseilMutex() { absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore); }

  void lock() { mutex_.Lock(); }
  void unlock() { mutex_.Unlock(); }
  void lock_shared() { mutex_.ReaderLock(); }
  void unlock_shared() { mutex_.ReaderUnlock(); }

 private:
  absl::Mutex mutex_;
};

/// The C library's semaphore stands for the standard one.
class PosixSemaphore {
 public:
  explicit PosixSemaphore(unsigned permits) { sem_init(&semaphore_, 0, permits); }

  void acquire() { sem_wait(&semaphore_); }
  void release() { sem_post(&semaphore_); }

 private:
  sem_t semaphore_{};
};

template <class Lock>
struct Writing {
  void round() {
    const std::lock_guard guard(lock);
    ++counter;
  }

  Lock lock;
  std::uint64_t counter = 0;
};

template <class Lock>
struct Nesting : Writing<Lock> {
  void round() {
    const std::lock_guard outer(this->lock);
    Writing<Lock>::round();
  }
};

template <class Lock>
struct Reading {
  void round() {
    const std::shared_lock guard(lock);
    std::uint64_t seen = counter;
    benchmark::DoNotOptimize(seen);
  }

  Lock lock;
  std::uint64_t counter = 0;
};

template <class Semaphore>
struct Permit {
  void round() {
    semaphore.acquire();
    ++counter;
    semaphore.release();
  }

  Semaphore semaphore{1};
  std::uint64_t counter = 0;
};

template <class Work>
void throughput(benchmark::State& state) {
  using Clock = std::chrono::steady_clock;
  const auto threads = state.range(0);
  std::atomic<std::uint64_t> rounds = 0;
  std::chrono::duration<double, std::nano> elapsed{};
  for ([[maybe_unused]] auto iteration : state) {
    alignas(kCacheLine) Work work;
    alignas(kCacheLine) std::atomic<bool> stop = false;
    std::latch ready(threads + 1);
    std::vector<std::jthread> workers(threads);
    for (std::jthread& worker : workers) {
      worker = std::jthread([&] {
        ready.arrive_and_wait();
        std::uint64_t mine = 0;
        for (; !stop.load(std::memory_order_relaxed); ++mine) work.round();
        rounds += mine;
      });
    }
    std::this_thread::sleep_for(kWindow / 20);
    const auto start = Clock::now();
    ready.count_down();
    std::this_thread::sleep_for(kWindow);
    stop = true;
    elapsed += Clock::now() - start;
  }
  state.counters["ns_per_round"] = elapsed.count() / static_cast<double>(rounds);
}

void shape(benchmark::internal::Benchmark* benchmark) {
  benchmark->Arg(1)->Arg(2)->Arg(8)->Iterations(1)->UseRealTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK(throughput<Writing<aqs::ReentrantLock>>)->Name("lock/aqs")->Apply(shape);
BENCHMARK(throughput<Writing<std::mutex>>)->Name("lock/std")->Apply(shape);
BENCHMARK(throughput<Writing<AbseilMutex>>)->Name("lock/abseil")->Apply(shape);
BENCHMARK(throughput<Nesting<aqs::ReentrantLock>>)->Name("nested/aqs")->Apply(shape);
BENCHMARK(throughput<Nesting<std::recursive_mutex>>)->Name("nested/std")->Apply(shape);
BENCHMARK(throughput<Permit<aqs::Semaphore>>)->Name("semaphore/aqs")->Apply(shape);
BENCHMARK(throughput<Writing<aqs::ReentrantReadWriteLock>>)->Name("write/aqs")->Apply(shape);
BENCHMARK(throughput<Writing<std::shared_mutex>>)->Name("write/std")->Apply(shape);
BENCHMARK(throughput<Reading<aqs::ReentrantReadWriteLock>>)->Name("read/aqs")->Apply(shape);
BENCHMARK(throughput<Reading<std::shared_mutex>>)->Name("read/std")->Apply(shape);
BENCHMARK(throughput<Reading<AbseilMutex>>)->Name("read/abseil")->Apply(shape);
BENCHMARK(throughput<Permit<PosixSemaphore>>)->Name("semaphore/std")->Apply(shape);

}  // namespace
