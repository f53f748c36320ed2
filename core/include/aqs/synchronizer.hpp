#pragma once

#include <chrono>
#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "aqs/fairness.hpp"
#include "aqs/queue/hook_traits.hpp"
#include "aqs/queue/synchronizer_base.hpp"
#include "aqs/reclaim/releasing.hpp"

// Braces forbid narrowing. This is a macro since only this class may call private hooks.
#define AQS_TAKES_WHOLE_STATE(hook)                                                       \
  (                                                                                       \
      sizeof(State) == sizeof(int) || !requires(Derived& object) { object.hook({0}); } || \
      requires(Derived& object, State large) { object.hook({large}); })

namespace aqs {

template <class Layer>
class BasicCondition;

/// The base of a blocking synchronizer. `Derived` says what its `int` of state means, in the hooks
/// for the modes that it supports, and this class queues, parks and wakes the threads.
///
///     bool try_acquire(int)          whether it acquired
///     bool try_release(int)          whether a waiter may now succeed
///     int  try_acquire_shared(int)   negative: failed; 0: acquired; positive: others may too
///     bool try_release_shared(int)   whether a waiter may now succeed
///     bool is_held_exclusively()     by the calling thread; only conditions need it
///
/// Hooks are public, or `Derived` befriends this class. They run concurrently and must not block.
/// One that throws ends the call, and takes its thread out of the queue. The `int` is passed
/// through from the caller.
///
/// The destructor waits for threads that have released and not yet returned. No thread may be
/// acquiring by then.
template <class Derived, class Layer, class State>
class Synchronizer : public detail::SynchronizerBase<Layer, State> {
  using Base = detail::SynchronizerBase<Layer, State>;
  using Deadline = typename Layer::Deadline;
  using Mode = detail::Mode;
  using Traits = detail::HookTraits<Derived>;
  using Releasing = detail::Releasing<Layer, Traits::kMayNest>;

 public:
  constexpr Synchronizer() : Base(0) {}
  constexpr explicit Synchronizer(State state) : Base(state) {}
  ~Synchronizer() { Layer::template Refined<Releasing>::wait_for_all(this->address()); }

  /// Blocks until `try_acquire` succeeds. An interrupt does not end the wait, and stays set.
  void acquire(State amount) { acquire_in<Mode::exclusive>(amount); }
  /// Throws Interrupted if the thread is interrupted before or during the wait.
  void acquire_interruptibly(State amount) { acquire_interruptibly_in<Mode::exclusive>(amount); }

  /// As `acquire_interruptibly`, but returns false once the time has passed, and never before.
  template <class Rep, class Period>
  [[nodiscard]] bool try_acquire_for(State amount, std::chrono::duration<Rep, Period> time) {
    return acquire_timed_in<Mode::exclusive>(amount, [&] { return Deadline::after(time); });
  }
  template <class Clock, class Duration>
  [[nodiscard]] bool try_acquire_until(State amount,
                                       std::chrono::time_point<Clock, Duration> time) {
    return acquire_timed_in<Mode::exclusive>(amount, [&] { return Deadline::at(time); });
  }

  /// Returns what `try_release` does, and wakes the first waiter if that is true.
  [[gnu::always_inline]] bool release(State amount) {
    static_assert(
        requires { derived().try_release(amount); },
        "release needs the hook `bool try_release(int)`");
    static_assert(AQS_TAKES_WHOLE_STATE(try_release),
                  "`try_release` of a LongSynchronizer must take a std::int64_t");
    detail::LateUnpark<Layer> late;
    const Releasing releasing(this->address());
    if (!derived().try_release(amount)) return false;
    this->queue_.wake_first(late);
    return true;
  }

  // The same in shared mode, where one release may let many waiters through.

  void acquire_shared(State amount) { acquire_in<Mode::shared>(amount); }
  void acquire_shared_interruptibly(State amount) {
    acquire_interruptibly_in<Mode::shared>(amount);
  }

  template <class Rep, class Period>
  [[nodiscard]] bool try_acquire_shared_for(State amount, std::chrono::duration<Rep, Period> time) {
    return acquire_timed_in<Mode::shared>(amount, [&] { return Deadline::after(time); });
  }
  template <class Clock, class Duration>
  [[nodiscard]] bool try_acquire_shared_until(State amount,
                                              std::chrono::time_point<Clock, Duration> time) {
    return acquire_timed_in<Mode::shared>(amount, [&] { return Deadline::at(time); });
  }

  [[gnu::always_inline]] bool release_shared(State amount) {
    static_assert(
        requires { derived().try_release_shared(amount); },
        "release_shared needs the hook `bool try_release_shared(int)`");
    static_assert(AQS_TAKES_WHOLE_STATE(try_release_shared),
                  "`try_release_shared` of a LongSynchronizer must take a std::int64_t");
    detail::LateUnpark<Layer> late;
    const Releasing releasing(this->address());
    if (!derived().try_release_shared(amount)) return false;
    this->queue_.wake_shared(late);
    return true;
  }

  /// Whether `condition` was made for this synchronizer.
  [[nodiscard]] bool owns(const BasicCondition<Layer>& condition) const {
    return &condition.queue_.lock() == this;
  }

  // As the condition's own queries. They throw std::invalid_argument unless this owns it.

  [[nodiscard]] bool has_waiters(const BasicCondition<Layer>& condition) const {
    require_own(condition);
    return condition.has_waiters();
  }
  [[nodiscard]] int wait_queue_length(const BasicCondition<Layer>& condition) const {
    require_own(condition);
    return condition.wait_queue_length();
  }
  [[nodiscard]] std::vector<typename Layer::ThreadId> waiting_threads(
      const BasicCondition<Layer>& condition) const {
    require_own(condition);
    return condition.waiting_threads();
  }

 private:
  friend detail::ConditionQueue<Layer>;

  void require_own(const BasicCondition<Layer>& condition) const {
    if (!owns(condition)) {
      detail::raise<std::invalid_argument>("the condition belongs to another lock");
    }
  }

  Derived& derived() { return static_cast<Derived&>(*this); }

  template <Mode kMode>
  [[gnu::always_inline]] static int attempt(Base& base, State amount) {
    auto& hooks = static_cast<Derived&>(base);
    if constexpr (kMode == Mode::exclusive) {
      static_assert(
          requires { hooks.try_acquire(amount); },
          "acquiring in exclusive mode needs the hook `bool try_acquire(int)`");
      static_assert(AQS_TAKES_WHOLE_STATE(try_acquire),
                    "`try_acquire` of a LongSynchronizer must take a std::int64_t");
      return hooks.try_acquire(amount) ? 0 : -1;
    } else {
      static_assert(
          requires { hooks.try_acquire_shared(amount); },
          "acquiring in shared mode needs the hook `int try_acquire_shared(int)`");
      static_assert(std::signed_integral<decltype(hooks.try_acquire_shared(amount))>,
                    "`try_acquire_shared` must return an int, which is negative on failure");
      static_assert(AQS_TAKES_WHOLE_STATE(try_acquire_shared),
                    "`try_acquire_shared` of a LongSynchronizer must take a std::int64_t");
      return detail::as_shared_result(hooks.try_acquire_shared(amount));
    }
  }

  bool held_by_caller() {
    Derived& hooks = derived();
    static_assert(
        requires { hooks.is_held_exclusively(); },
        "a condition needs the hook `bool is_held_exclusively()`");
    return hooks.is_held_exclusively();
  }

  template <Mode kMode>
  static constexpr typename Base::Hook kHook{&attempt<kMode>, kMode, Traits::kName};

  template <Mode kMode>
  [[gnu::always_inline]] void acquire_in(State amount) {
    if (attempt<kMode>(*this, amount) < 0) wait_untimed<kMode>(amount, {});
  }

  template <Mode kMode>
  void acquire_interruptibly_in(State amount) {
    detail::throw_if_interrupted<Layer>();
    if (attempt<kMode>(*this, amount) >= 0) return;
    wait_untimed<kMode>(amount, {.interruptible = true});
  }

  template <Mode kMode>
  [[gnu::noinline]] void wait_untimed(State amount, detail::WaitPolicy<Layer> policy) {
    if constexpr (Traits::kHasFairness) {
      if (derived().fairness() == Fairness::non_fair) Layer::back_off();
    }
    this->queue_and_wait(kHook<kMode>, amount, policy);
  }

  /// The clock is read only if the first attempt fails.
  template <Mode kMode, class MakeDeadline>
  bool acquire_timed_in(State amount, MakeDeadline make_deadline) {
    detail::throw_if_interrupted<Layer>();
    if (attempt<kMode>(*this, amount) >= 0) return true;
    Deadline deadline = make_deadline();
    return this->queue_and_wait(kHook<kMode>, amount,
                                {.interruptible = true, .deadline = &deadline});
  }
};

/// The same with 64 bits of state. The hooks take, and the calls pass on, a `std::int64_t`.
template <class Derived, class Layer>
using LongSynchronizer = Synchronizer<Derived, Layer, std::int64_t>;

}  // namespace aqs

#undef AQS_TAKES_WHOLE_STATE
