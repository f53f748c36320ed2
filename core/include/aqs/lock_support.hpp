#pragma once

// Parking and interrupts, for any thread and with no registration. Each thread has one permit and
// one interrupt flag. The functions are templates only so that another layer can be named.

#include <chrono>
#include <cstdint>
#include <stop_token>
#include <string_view>

#include "aqs/real_layer.hpp"

namespace aqs {

/// What a thread waits for.
struct Blocker {
  const void* object = nullptr;  ///< Only an identity: it may be gone by the time it is read.
  std::string_view kind{};       ///< Such as "aqs::Semaphore". Give it static storage.

  explicit operator bool() const { return object != nullptr; }
};

namespace detail {

template <class Layer>
WaitTarget<Layer> target_of(Blocker blocker, bool timed) {
  return {.timed = timed,
          .cancellable = true,
          .object = reinterpret_cast<std::uintptr_t>(blocker.object),
          .object_class = blocker.kind};
}

}  // namespace detail

template <class Layer = RealLayer>
[[nodiscard]] typename Layer::ThreadId current_thread() {
  return Layer::current_thread();
}

/// Sleeps until it can take the caller's permit, or the caller's interrupt flag is set, which it
/// leaves set. It may also return for no reason, so call it in a loop that tests a condition.
template <class Layer = RealLayer>
void park(Blocker blocker = {}) {
  const typename Layer::Waiting waiting(detail::target_of<Layer>(blocker, false));
  Layer::park();
}

/// These also return once the time has passed. A duration of zero or less leaves the permit.
template <class Layer = RealLayer, class Rep, class Period>
void park_for(std::chrono::duration<Rep, Period> time, Blocker blocker = {}) {
  if (!(time > time.zero())) return;
  const typename Layer::Waiting waiting(detail::target_of<Layer>(blocker, true));
  auto deadline = Layer::Deadline::after(time);
  Layer::park_until(deadline);
}
template <class Layer = RealLayer, class Clock, class Duration>
void park_until(std::chrono::time_point<Clock, Duration> time, Blocker blocker = {}) {
  const typename Layer::Waiting waiting(detail::target_of<Layer>(blocker, true));
  auto deadline = Layer::Deadline::at(time);
  Layer::park_until(deadline);
}

/// Gives the thread its permit; permits do not add up. It happens before the park that takes the
/// permit. Like `interrupt`, it does nothing to `{}` or to a thread that has exited.
template <class Layer = RealLayer>
void unpark(typename Layer::ThreadId thread) {
  Layer::unpark(thread);
}

/// Sets the thread's flag, which ends its present or next interruptible wait with Interrupted.
template <class Layer = RealLayer>
void interrupt(typename Layer::ThreadId thread) {
  Layer::interrupt(thread);
}

/// Tests and clears the caller's flag.
template <class Layer = RealLayer>
bool interrupted() {
  return Layer::take_interrupt();
}

/// Tests a thread's flag, and leaves it.
template <class Layer = RealLayer>
[[nodiscard]] bool is_interrupted(ThreadId thread) {
  bool set = false;
  Layer::Threads::instance().with_thread(thread, [&](auto& slot) { set = slot.interrupted; });
  return set;
}

/// The synchronizer, condition or parked-on object that the thread is waiting for, if any.
template <class Layer = RealLayer>
[[nodiscard]] Blocker blocker_of(ThreadId thread) {
  Blocker blocker;
  Layer::Threads::instance().with_thread(thread, [&](auto& slot) {
    if (slot.target == nullptr) return;
    const auto& target = *slot.target;
    blocker = target.object != 0
                  ? Blocker{reinterpret_cast<const void*>(target.object), target.object_class}
                  : Blocker{target.synchronizer, target.synchronizer_class};
  });
  return blocker;
}

/// While this lives, a stop request interrupts the thread that made it; one made earlier does so at
/// once. An interrupt that no wait has taken stays set afterwards.
template <class Layer>
class BasicInterruptOnStop {
 public:
  explicit BasicInterruptOnStop(const std::stop_token& token)
      : callback_(token, Interrupter{Layer::current_thread()}) {}

 private:
  struct Interrupter {
    void operator()() const { Layer::interrupt(thread); }
    ThreadId thread;
  };

  std::stop_callback<Interrupter> callback_;
};

}  // namespace aqs
