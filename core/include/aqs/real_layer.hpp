#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <mutex>
#include <optional>
#include <utility>

#include "aqs/layer.hpp"
#include "aqs/real/back_off.hpp"
#include "aqs/real/cancellation.hpp"
#include "aqs/real/cells.hpp"
#include "aqs/real/deadline.hpp"
#include "aqs/real/parker.hpp"
#include "aqs/real/portable_parker.hpp"
#include "aqs/real/shared_state.hpp"
#include "aqs/real/stays.hpp"
#include "aqs/real/this_thread.hpp"
#include "aqs/visibility.hpp"

#ifdef __linux__
#include "aqs/real/futex_parker.hpp"
#endif

namespace aqs {

/// The Layer of real threads, atomics, clocks and memory.
template <Parker P>
struct AQS_PROCESS_WIDE BasicRealLayer {
  template <class T, Name = "">
  using Atomic = detail::RealAtomic<T>;
  template <class T, Name = "">
  using Plain = detail::RealPlain<T>;
  template <class T>
  using Ptr = T*;
  template <class Steps>
  using Refined = Steps;
  using ThreadId = aqs::ThreadId;
  using Site = detail::NoSite;
  using Deadline = detail::RealDeadline;
  using Threads = detail::ThreadTable<BasicRealLayer, P>;

  static constexpr std::size_t kSweepBatch = 32;

  class Waiting {
   public:
    explicit Waiting(const detail::WaitTarget<BasicRealLayer>& target)
        : slot_(Self::slot()), target_(target), outer_(show(&target_)) {}
    Waiting(const Waiting&) = delete;
    Waiting& operator=(const Waiting&) = delete;
    ~Waiting() { show(outer_); }

   private:
    using Target = detail::WaitTarget<BasicRealLayer>;

    const Target* show(const Target* target) {
      const std::lock_guard lock(slot_.mutex);
      return std::exchange(slot_.target, target);
    }

    typename Threads::Slot& slot_;
    Target target_;
    const Target* outer_;
  };

  static ThreadId current_thread() { return Self::id(); }
  static auto& own_slot() { return Self::slot(); }
  static unsigned fork_generation() { return global<detail::ForkGeneration>().count; }

  static void park(Site /*site*/ = {}) {
    while (!woken_within(std::nullopt)) {
    }
  }

  static void park_until(const Deadline& deadline, Site /*site*/ = {}) {
    // Sleeping for less than this would overshoot many times over, so the thread spins.
    constexpr std::chrono::microseconds kShortestSleep(5);
    for (;;) {
      const std::chrono::nanoseconds left = deadline.next_sleep();
      if (woken_within(left < kShortestSleep ? left.zero() : left) || left == left.zero()) return;
    }
  }

  /// If the thread exits just now, its slot's next thread gets a spurious wake-up.
  static void unpark(ThreadId thread, Site /*site*/ = {}) {
    if (HeldBack& held = process::local<HeldBack>; held.holding) std::swap(thread, held.thread);
    if (auto* slot = Threads::instance().find(thread)) slot->parker.unpark();
  }

  /// Between these two, the caller's latest `unpark` is kept back.
  static void hold_unpark() { process::local<HeldBack>.holding = true; }
  [[gnu::noinline]] static void send_unpark() {
    unpark(std::exchange(process::local<HeldBack>, {}).thread);
  }

  static void interrupt(ThreadId thread, Site /*site*/ = {}) {
    Threads::instance().with_thread(thread, [](auto& slot) {
      slot.interrupted.store(true);
      slot.parker.nudge();
    });
  }

  static bool take_interrupt(Site /*site*/ = {}) {
    std::atomic<bool>& interrupted = Self::slot().interrupted;
    return interrupted.load() && interrupted.exchange(false);
  }

  static void relax() { process::local<detail::Relaxation>.pause(); }
  static void back_off() { process::local<detail::BackOff>.pause(); }

  static constexpr bool collects_garbage() { return false; }

  template <class T>
  static T* make() {
    return new T();
  }
  template <class T>
  static T* make_permanent() {
    return global<detail::PermanentMemory>().template make<T>();
  }
  template <class T>
  static void destroy(T* node) {
    delete node;
  }

  template <class T>
  static T& thread_private() {
    return Self::template own<T>();
  }
  template <class T>
  static T& global() {
    using Shared = detail::SharedState<BasicRealLayer, P>;
    if constexpr (Shared::template kHas<T>) {
      return Shared::template get<T>();
    } else {
      return process::global<T>;
    }
  }

 private:
  using Self = detail::ThisThread<BasicRealLayer, P>;

  struct HeldBack {
    bool holding = false;
    ThreadId thread;
  };

  /// Sleeps once, and returns whether a permit or an interrupt ends the park.
  static bool woken_within(std::optional<std::chrono::nanoseconds> time) {
    auto& slot = Self::slot();
    if (slot.task.load() != nullptr) [[unlikely]] {
      const std::lock_guard lock(slot.mutex);
      if (detail::ParkedTask* task = slot.task.exchange(nullptr)) task->run();
    }
    if (slot.interrupted.load()) return true;
    const bool cancellable = slot.target != nullptr && slot.target->cancellable;
    if constexpr (requires { slot.parker.wait_cancellably(time); }) {
      return cancellable ? slot.parker.wait_cancellably(time) : slot.parker.wait(time);
    } else {
      if (cancellable) return slot.parker.wait(time);
      const detail::Uncancellable uncancellable;
      return slot.parker.wait(time);
    }
  }
};

/// Define AQS_PORTABLE_PARKER, in the whole program, to do without futexes on Linux too.
#if defined(__linux__) && !defined(AQS_PORTABLE_PARKER)
using RealLayer = BasicRealLayer<FutexParker>;
#else
using RealLayer = BasicRealLayer<PortableParker>;
#endif

}  // namespace aqs
