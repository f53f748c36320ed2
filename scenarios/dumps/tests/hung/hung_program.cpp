// Hangs in the way that its argument names, says so, and writes a thread dump to standard output
// at each SIGQUIT. It ends with its standard input.

#include <pthread.h>
#include <unistd.h>

#include <aqs/thread_dump.hpp>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <latch>
#include <map>
#include <string>
#include <string_view>
#include <thread>

namespace {

using namespace std::chrono_literals;

struct Stage {
  aqs::ReentrantLock first;
  aqs::ReentrantLock second{aqs::Fairness::fair};
  aqs::ReentrantReadWriteLock rw;
  aqs::ReentrantReadWriteLock other_rw;
  aqs::Condition condition{first};
  aqs::Semaphore semaphore{0};
  aqs::CountDownLatch latch{1};
  aqs::CyclicBarrier barrier{2};
  std::latch both_hold{2};
  std::size_t waiters = 0;

  void start(const char* name, const std::function<void()>& body) {
    ++waiters;
    std::thread([name, body] {
      pthread_setname_np(pthread_self(), name);
      body();
    }).detach();
  }

  void start_owner(const std::function<void()>& take) {
    std::latch taken(1);
    start("owner", [&taken, take] {
      take();
      taken.count_down();
      pause();
    });
    --waiters;
    taken.wait();
  }

  void await_waiters() const {
    for (;; std::this_thread::sleep_for(2ms)) {
      const std::string dump = aqs::thread_dump();
      std::size_t parked = 0;
      for (std::size_t at = 0; (at = dump.find("parking to wait", at)) != std::string::npos; ++at)
        ++parked;
      if (parked == waiters) return;
    }
  }
};

void healthy(Stage& s) {
  s.start_owner([&] { s.first.lock(), s.rw.lock_shared(); });
  s.start("waiter", [&] { s.first.lock(); });
  s.start("writer", [&] { s.rw.lock(); });
  s.start("awaits-owner", [&] { s.latch.wait(); });
  s.start("patient", [&] { std::ignore = s.semaphore.try_acquire_for(1h); });
}

void lock_cycle(Stage& s) {
  s.start("a", [&] { s.first.lock(), s.both_hold.arrive_and_wait(), s.second.lock(); });
  s.start("b \"\\\n", [&] { s.second.lock(), s.both_hold.arrive_and_wait(), s.first.lock(); });
}

void read_cycle(Stage& s) {
  s.start("a", [&] { s.rw.lock_shared(), s.both_hold.arrive_and_wait(), s.other_rw.lock(); });
  s.start("b", [&] { s.other_rw.lock_shared(), s.both_hold.arrive_and_wait(), s.rw.lock(); });
}

void exited_owner(Stage& s) {
  std::thread([&] { s.first.lock(); }).join();
  s.start("waiter", [&] { s.first.lock(); });
}

void exited_reader(Stage& s) {
  std::thread([&] { s.rw.lock_shared(); }).join();
  s.start("writer", [&] { s.rw.lock(); });
}

void upgrade(Stage& s) {
  s.start("upgrader", [&] { s.rw.lock_shared(), s.rw.lock(); });
}

void queued_writer(Stage& s) {
  s.start("reader", [&] {
    s.first.lock();
    s.both_hold.arrive_and_wait();
    while (!s.rw.has_queued_threads()) std::this_thread::sleep_for(1ms);
    s.rw.lock_shared();
  });
  s.start("holder", [&] { s.rw.lock_shared(), s.both_hold.arrive_and_wait(), s.first.lock(); });
  s.start("writer", [&] {
    s.both_hold.wait();
    s.rw.lock();
  });
}

void latch(Stage& s) {
  s.start("waiter", [&] { s.latch.wait(); });
}
void semaphore(Stage& s) {
  s.start("waiter", [&] { s.semaphore.acquire(); });
}
void condition(Stage& s) {
  s.start("waiter", [&] { s.first.lock(), s.condition.wait(); });
}
void barrier(Stage& s) {
  s.start("waiter", [&] { s.barrier.arrive_and_wait(); });
}

}  // namespace

int main(int count, char** arguments) try {
  const std::map<std::string_view, void (*)(Stage&)> ways{{"healthy", healthy},
                                                          {"lock_cycle", lock_cycle},
                                                          {"read_cycle", read_cycle},
                                                          {"exited_owner", exited_owner},
                                                          {"exited_reader", exited_reader},
                                                          {"upgrade", upgrade},
                                                          {"queued_writer", queued_writer},
                                                          {"latch", latch},
                                                          {"semaphore", semaphore},
                                                          {"condition", condition},
                                                          {"barrier", barrier}};
  Stage stage;
  aqs::dump_threads_on_signal(SIGQUIT, STDOUT_FILENO);
  ways.at(count == 2 ? arguments[1] : "")(stage);
  stage.await_waiters();
  std::puts("hung");
  std::fflush(stdout);
  std::getchar();
  std::_Exit(EXIT_SUCCESS);
} catch (...) {
  return EXIT_FAILURE;
}
