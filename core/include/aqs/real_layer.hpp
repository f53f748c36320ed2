#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include "aqs/layer.hpp"
#include "aqs/real/back_off.hpp"
#include "aqs/real/cells.hpp"
#include "aqs/real/deadline.hpp"
#include "aqs/real/parker.hpp"
#include "aqs/real/portable_parker.hpp"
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
    if (auto* slot = Threads::instance().find(thread)) slot->parker.unpark();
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

  static void relax() { std::this_thread::yield(); }
  static void back_off() { process::local<detail::BackOff>.pause(); }

  static constexpr bool collects_garbage() { return false; }

  template <class T>
  static T* make() {
    return new T();
  }
  template <class T>
  static T* make_permanent() {
    return detail::PermanentMemory::make<T>();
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
    return process::global<T>;
  }

 private:
  using Self = detail::ThisThread<BasicRealLayer, P>;

  /// Sleeps once, and returns whether a permit or an interrupt ends the park.
  static bool woken_within(std::optional<std::chrono::nanoseconds> time) {
    auto& slot = Self::slot();
    if (slot.errand.load() != nullptr) [[unlikely]] {
      const std::lock_guard lock(slot.mutex);
      if (detail::Errand* errand = slot.errand.exchange(nullptr)) errand->run();
    }
    return slot.interrupted.load() || slot.parker.wait(time);
  }
};

/// Define AQS_PORTABLE_PARKER, in the whole program, to do without futexes on Linux too.
#if defined(__linux__) && !defined(AQS_PORTABLE_PARKER)
using RealLayer = BasicRealLayer<FutexParker>;
#else
using RealLayer = BasicRealLayer<PortableParker>;
#endif

}  // namespace aqs
