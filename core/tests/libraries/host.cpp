// share PLUGIN...: locks through one copy and unlocks through another, which throws unless both
// agree on who this thread is and what it holds. Then does the same in a static destructor.
// refuse PLUGIN: uses a lock through a copy that cannot share, which must abort.

#include <dlfcn.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <thread>
#include <vector>

#include "calls.hpp"

namespace {

constinit Calls::Lock lock;
std::vector<const Calls*> copies{&kOwnCalls};

void require(bool holds, const char* complaint) {
  if (holds) return;
  std::fprintf(stderr, "%s\n", complaint);
  std::_Exit(EXIT_FAILURE);
}

void hand_over(const Calls& locker, const Calls& waiting, const Calls& unlocker) {
  locker.lock_both_sides(lock);
  std::thread waiter([&] {
    require(!waiting.try_lock(lock), "a second thread took the held lock");
    std::fputs("the held lock was refused\n", stderr);
    waiting.lock_both_sides(lock);
    locker.unlock_both_sides(lock);
  });
  while (!lock.has_queued_threads()) std::this_thread::yield();
  unlocker.unlock_both_sides(lock);
  waiter.join();
}

void hand_over_between_all() {
  for (const Calls* one : copies) {
    for (const Calls* other : copies) {
      require(one->current_thread() == other->current_thread(), "a thread has two identities");
      hand_over(*one, *other, *other);
    }
  }
}

struct AtExit {
  // NOLINTNEXTLINE(bugprone-exception-escape): an exception is how this test fails.
  ~AtExit() { hand_over_between_all(); }
} const at_exit;

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): as above.
int main(int argc, char** argv) {
  require(argc > 2, "usage: core_plugin_host share|refuse PLUGIN...");
  for (int i = 2; i < argc; ++i) {
    void* plugin = dlopen(argv[i], RTLD_NOW | RTLD_LOCAL);
    require(plugin != nullptr, "cannot load the plugin");
    copies.push_back(static_cast<const Calls*>(dlsym(plugin, "plugin_calls")));
    // It must stay all the same, since exiting threads call into it.
    dlclose(plugin);
  }
  if (argv[1] == std::string_view("share")) {
    hand_over_between_all();
    return EXIT_SUCCESS;
  }
  // CTest fails a test that a signal ends, whatever it has printed.
  std::signal(SIGABRT, [](int) { std::_Exit(EXIT_SUCCESS); });
  hand_over(kOwnCalls, *copies.back(), kOwnCalls);
  require(false, "the copies were mixed in silence");
}
