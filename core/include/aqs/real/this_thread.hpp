#pragma once

#include <pthread.h>
#include <unistd.h>

#include <array>
#include <cstddef>
#include <mutex>
#include <new>
#include <system_error>
#include <utility>

#include "aqs/real/process.hpp"
#include "aqs/real/thread_table.hpp"
#include "aqs/visibility.hpp"

#ifdef __linux__
#include <sys/syscall.h>
#endif

namespace aqs::detail {

/// The kernel's number for the calling thread, or 0 where there is none.
inline long system_thread_id() {
#ifdef __linux__
  return syscall(SYS_gettid);
#else
  return 0;
#endif
}

/// The calling thread's slot and private objects, which it gets on first use.
///
/// They are given back by a pthread key's destructor. That runs after the thread's `thread_local`
/// destructors, and never for the thread that calls `exit`, so locks work in all destructors.
template <class Layer, class Parker>
class AQS_PROCESS_WIDE ThisThread {
  using Table = ThreadTable<Layer, Parker>;

 public:
  static ThreadId id() {
    if (!state().id) [[unlikely]] {
      attach();
    }
    return state().id;
  }

  static typename Table::Slot& slot() {
    id();
    return *state().slot;
  }

  template <class T>
  static T& own() {
    Owned<T>& owned = process::local<Owned<T>>;
    if (!owned.alive) [[unlikely]] {
      create(owned);
    }
    return owned.value();
  }

 private:
  struct Cleanup {
    Cleanup* next = nullptr;
    void (*run)() = nullptr;
  };

  template <class T>
  struct Owned {
    T& value() { return *std::launder(reinterpret_cast<T*>(bytes.data())); }

    bool alive = false;
    alignas(T) std::array<std::byte, sizeof(T)> bytes{};
    Cleanup cleanup;
  };

  struct State {
    ThreadId id;
    typename Table::Slot* slot = nullptr;
    Cleanup* cleanups = nullptr;
    bool exit_put_off = false;
  };

  struct ExitKey {
    std::mutex mutex;
    bool created = false;
    pthread_key_t key{};
  };

  static State& state() { return process::local<State>; }

  [[gnu::noinline, gnu::cold]] static void attach() {
    if (const int error = watch_for_exit(); error != 0) {
      throw std::system_error(error, std::generic_category(), "aqs cannot watch for thread exit");
    }
    state().slot = &Table::instance().enter(system_thread_id());
    state().id = state().slot->thread.load();
  }

  template <class T>
  [[gnu::noinline, gnu::cold]] static void create(Owned<T>& owned) {
    id();
    new (owned.bytes.data()) T();
    owned.alive = true;
    owned.cleanup = {state().cleanups, [] {
                       process::local<Owned<T>>.value().~T();
                       process::local<Owned<T>>.alive = false;
                     }};
    state().cleanups = &owned.cleanup;
  }

  /// Returns an error number.
  static int watch_for_exit() {
    ExitKey& exit = process::global<ExitKey>;
    const std::lock_guard lock(exit.mutex);
    if (!exit.created) {
      if (const int error = pthread_key_create(&exit.key, [](void*) { on_exit(); })) return error;
      exit.created = true;
    }
    return pthread_setspecific(exit.key, &state());
  }

  static void on_exit() {
    State& self = state();
    // One more round lets other keys' destructors unlock under the identity that locked.
    if (!std::exchange(self.exit_put_off, true) && watch_for_exit() == 0) return;
    while (Cleanup* cleanup = self.cleanups) {
      self.cleanups = cleanup->next;
      cleanup->run();
    }
    if (self.slot != nullptr) Table::instance().leave(*std::exchange(self.slot, nullptr));
    self.id = {};
  }
};

}  // namespace aqs::detail
