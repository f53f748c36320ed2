#include <aqs/aqs.hpp>
#include <mutex>
#include <thread>

int main() {
  aqs::ReentrantLock lock;
  int count = 0;
  const auto work = [&] {
    for (int round = 0; round < 1000; ++round) {
      const std::lock_guard guard(lock);
      ++count;
    }
  };
  std::thread other(work);
  work();
  other.join();
  return count == 2000 ? 0 : 1;
}
