// Locks here and unlocks in a plugin, which throws unless both agree on who this thread is and what
// it holds. Then does the same in a static destructor.

#include <dlfcn.h>

#include <aqs/aqs.hpp>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace {

constinit aqs::ReentrantReadWriteLock lock;
void (*unlock_both_sides)(aqs::ReentrantReadWriteLock&) = nullptr;

void hand_over_to_a_waiter() {
  lock.lock();
  lock.lock_shared();
  std::thread waiter([] { const std::lock_guard guard(lock); });
  while (!lock.has_queued_threads()) std::this_thread::yield();
  unlock_both_sides(lock);
  waiter.join();
}

struct AtExit {
  // NOLINTNEXTLINE(bugprone-exception-escape): an exception is how this test fails.
  ~AtExit() {
    if (unlock_both_sides != nullptr) hand_over_to_a_waiter();
  }
} const at_exit;

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): as above.
int main(int argc, char** argv) {
  void* plugin = argc == 2 ? dlopen(argv[1], RTLD_NOW | RTLD_LOCAL) : nullptr;
  if (plugin == nullptr) {
    std::fputs("usage: core_plugin_host PLUGIN\n", stderr);
    return EXIT_FAILURE;
  }
  unlock_both_sides =
      reinterpret_cast<decltype(unlock_both_sides)>(dlsym(plugin, "unlock_both_sides"));
  hand_over_to_a_waiter();
  return EXIT_SUCCESS;
}
