// One thread sleeps in the queue while others time out behind it, three million times.

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <aqs/aqs.hpp>
#include <chrono>
#include <thread>
#include <vector>

namespace {

/// Returns the bytes that the process then has allocated.
double time_out(aqs::Semaphore& semaphore, int timeouts) {
  constexpr int kQuitters = 2;
  std::vector<std::jthread> quitters(kQuitters);
  for (std::jthread& quitter : quitters) {
    quitter = std::jthread([&] {
      for (int i = 0; i < timeouts / kQuitters; ++i) {
        benchmark::DoNotOptimize(semaphore.try_acquire_for(std::chrono::nanoseconds(400)));
      }
    });
  }
  quitters.clear();
  return static_cast<double>(mallinfo2().uordblks);
}

void timeouts_behind_a_sleeper(benchmark::State& state) {
  aqs::Semaphore semaphore(0);
  const std::jthread sleeper([&] { semaphore.acquire(); });
  while (!semaphore.has_queued_threads()) std::this_thread::yield();
  const double before = time_out(semaphore, 10'000);
  for ([[maybe_unused]] auto iteration : state) {
    state.counters["bytes_grown"] = time_out(semaphore, 3'000'000) - before;
  }
  semaphore.release();
}

BENCHMARK(timeouts_behind_a_sleeper)->Iterations(1)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
