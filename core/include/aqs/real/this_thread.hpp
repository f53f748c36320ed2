#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

#include "aqs/real/process.hpp"
#include "aqs/real/sanitizer.hpp"
#include "aqs/real/thread_table.hpp"
#include "aqs/visibility.hpp"

namespace aqs::detail {

/// The calling thread's slot and private objects, which it gets on first use. Each copy of the
/// library finds the same slot through a pthread key, and then remembers it.
///
/// They are given back by that key's destructor. It runs after the thread's `thread_local`
/// destructors, and never for the thread that calls `exit`, so locks work in all destructors.
template <class Layer, class Parker>
class AQS_PROCESS_WIDE ThisThread {
  using Table = ThreadTable<Layer, Parker>;
  using Slot = typename Table::Slot;

 public:
  static ThreadId id() {
    if (!state().id) [[unlikely]] {
      attach();
    }
    return state().id;
  }

  static Slot& slot() {
    id();
    return *state().slot;
  }

  template <class T>
  static T& own() {
    T* value = process::local<Owned<T>>.value;
    if (value == nullptr) [[unlikely]] {
      value = find_or_create<T>();
    }
    return *value;
  }

 private:
  template <class T>
  struct Owned {
    T* value = nullptr;
    Cleanup cleanup;
    /// Unused if another copy made the value.
    alignas(T) std::array<std::byte, sizeof(T)> bytes{};
  };

  struct State {
    ThreadId id;
    Slot* slot = nullptr;
    Cleanup cleanup;
    bool exit_put_off = false;
  };

  static State& state() { return process::local<State>; }

  static void at_exit(Slot& slot, Cleanup& cleanup, void (*run)()) {
    cleanup = {std::exchange(slot.cleanups, &cleanup), run};
  }

  [[gnu::noinline, gnu::cold]] static void attach() {
    const tsan::Unobserved unobserved;
    Slot& slot =
        Table::instance().slot_of_caller([](void* left) { on_exit(*static_cast<Slot*>(left)); });
    state().slot = &slot;
    state().id = slot.thread.load();
    at_exit(slot, state().cleanup, [] { state().id = {}; });
  }

  /// Where every copy finds the thread's `T`. A user's type is as unique as its symbol is.
  template <class T>
  static T*& home_of() {
    if constexpr (std::is_same_v<T, Hazards<Layer>> || std::is_same_v<T, ReadHolds>) {
      return std::get<T*>(slot().privates);
    } else {
      return process::local<Owned<T>>.value;
    }
  }

  template <class T>
  [[gnu::noinline, gnu::cold]] static T* find_or_create() {
    Owned<T>& owned = process::local<Owned<T>>;
    Slot& own_slot = slot();
    T*& home = home_of<T>();
    if (home != nullptr) {
      at_exit(own_slot, owned.cleanup, [] { process::local<Owned<T>>.value = nullptr; });
    } else {
      home = new (owned.bytes.data()) T();
      at_exit(own_slot, owned.cleanup, [] {
        std::destroy_at(home_of<T>());
        process::local<Owned<T>>.value = home_of<T>() = nullptr;
      });
    }
    return owned.value = home;
  }

  static void on_exit(Slot& slot) {
    Table& table = Table::instance();
    // One more round lets other keys' destructors unlock under the identity that locked.
    if (table.rebind(slot) && !std::exchange(state().exit_put_off, true)) return;
    while (Cleanup* cleanup = slot.cleanups) {
      slot.cleanups = cleanup->next;
      cleanup->run();
    }
    const tsan::Unobserved unobserved;
    table.leave(slot);
  }
};

}  // namespace aqs::detail
