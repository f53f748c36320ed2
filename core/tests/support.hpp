#pragma once

#include <gtest/gtest.h>

#include <aqs/aqs.hpp>
#include <atomic>
#include <chrono>
#include <functional>
#include <thread>
#include <utility>

namespace aqs::testing {

using namespace std::chrono_literals;

using Layers = ::testing::Types<BasicRealLayer<FutexParker>, BasicRealLayer<PortableParker>>;

/// The test's own time limit ends a wait that would never end.
inline void wait_until(const std::function<bool()>& done) {
  while (!done()) std::this_thread::sleep_for(50us);
}

/// A thread whose ThreadId is known to the test. It is joined when it goes.
template <class Layer>
class Actor {
 public:
  explicit Actor(std::function<void()> body)
      : thread_([this, body = std::move(body)] {
          id_ = Layer::current_thread();
          body();
        }) {
    wait_until([this] { return static_cast<bool>(id_.load()); });
  }

  /// Also waits until the thread is blocked on something.
  struct Blocked;

  [[nodiscard]] ThreadId id() const { return id_; }
  void interrupt() const { Layer::interrupt(id()); }
  void join() { thread_.join(); }

 private:
  std::atomic<ThreadId> id_;
  std::jthread thread_;
};

template <class Layer>
struct Actor<Layer>::Blocked : Actor {
  explicit Blocked(std::function<void()> body) : Actor(std::move(body)) {
    wait_until([this] { return static_cast<bool>(blocker_of<Layer>(this->id())); });
  }
};

template <class Layer>
using Blocked = typename Actor<Layer>::Blocked;

inline void on_another_thread(std::function<void()> body) { std::thread(std::move(body)).join(); }

/// The simplest mutex, with a place for a test to run code inside its hooks.
template <class Layer>
class Gate : public Synchronizer<Gate<Layer>, Layer> {
 public:
  std::function<void()> on_acquire = [] {};
  std::function<void()> on_release = [] {};

 private:
  friend Synchronizer<Gate, Layer>;

  bool try_acquire(int /*unused*/) {
    on_acquire();
    return this->compare_and_set_state(0, 1);
  }
  bool try_release(int /*unused*/) {
    on_release();
    this->set_state(0);
    return true;
  }
  bool is_held_exclusively() { return this->state() == 1; }
};

}  // namespace aqs::testing
