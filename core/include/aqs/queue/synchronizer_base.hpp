#pragma once

#include <atomic>
#include <concepts>
#include <cstdint>
#include <string_view>
#include <vector>

#include "aqs/layer.hpp"
#include "aqs/queue/wait_queue.hpp"
#include "aqs/queue/wait_target.hpp"

namespace aqs {

template <class Derived, class Layer, class State = int>
class Synchronizer;

namespace detail {

template <class Layer>
class ConditionQueue;
template <class Layer>
class LockHooks;
template <class Layer>
class ReadWriteHooks;

/// The part of a Synchronizer that does not depend on its hooks.
template <class Layer, class State = int>
class SynchronizerBase : public AnySynchronizer<Layer> {
  static_assert(aqs::Layer<Layer>, "the second argument of aqs::Synchronizer must be a Layer");
  static_assert(std::same_as<State, int> || std::same_as<State, std::int64_t>,
                "the state of an aqs::Synchronizer must be an int or a std::int64_t");
  using Site = typename Layer::Site;

 public:
  using ThreadId = typename Layer::ThreadId;

  SynchronizerBase(const SynchronizerBase&) = delete;
  SynchronizerBase& operator=(const SynchronizerBase&) = delete;

  [[nodiscard]] State state(Site site = {}) const {
    return state_.load(std::memory_order_seq_cst, site);
  }

  /// What `set_owner` last stored; `{}` is nobody. It is relaxed, and so orders nothing: a thread
  /// can rely on it to tell whether it is the owner itself, because only it stores its own id.
  [[nodiscard]] ThreadId owner(Site site = {}) const {
    return owner_.load(std::memory_order_relaxed, site);
  }

  [[nodiscard]] static ThreadId current_thread() { return Layer::current_thread(); }

  // Threads come and go during these queries, so they are exact only while the queue is at rest.

  /// Whether another thread has waited longer than the caller. A fair hook fails if so.
  [[nodiscard]] bool has_queued_predecessors() const { return queue_.has_waiter_before_caller(); }
  [[nodiscard]] bool has_queued_threads() const { return queue_.has_waiters(); }
  /// Whether any thread has ever had to queue.
  [[nodiscard]] bool has_contended() const { return queue_.has_contended(); }

  [[nodiscard]] bool is_queued(ThreadId thread) const {
    bool found = false;
    queue_.for_each_waiter([&](const auto&, ThreadId waiter) { found |= waiter == thread; });
    return found;
  }

  [[nodiscard]] int queue_length() const {
    int length = 0;
    queue_.for_each_waiter([&](const auto&, ThreadId) { ++length; });
    return length;
  }

  /// The thread that has waited longest, or `{}`.
  [[nodiscard]] ThreadId first_queued_thread() const {
    ThreadId first{};
    queue_.for_each_waiter([&](const auto&, ThreadId waiter) { first = waiter; });
    return first;
  }

  /// These list the longest waiter first.
  [[nodiscard]] std::vector<ThreadId> queued_threads() const {
    return queue_.threads([](const auto& /*node*/) { return true; });
  }
  [[nodiscard]] std::vector<ThreadId> exclusive_queued_threads() const {
    return queue_.threads([](const auto& node) { return node->mode.load() == Mode::exclusive; });
  }
  [[nodiscard]] std::vector<ThreadId> shared_queued_threads() const {
    return queue_.threads([](const auto& node) { return node->mode.load() == Mode::shared; });
  }

 protected:
  constexpr explicit SynchronizerBase(State state) : state_(state) {}
  ~SynchronizerBase() = default;

  void set_state(State state, Site site = {}) {
    state_.store(state, std::memory_order_seq_cst, site);
  }

  /// Never fails spuriously.
  bool compare_and_set_state(State expected, State desired, Site site = {}) {
    return compare_and_set<Layer>(state_, expected, desired, site);
  }

  /// Relaxed: set it after taking the state and clear it before freeing it, and those order it.
  void set_owner(ThreadId thread, Site site = {}) {
    owner_.store(thread, std::memory_order_relaxed, site);
  }

  /// Whether the longest waiter seems to want exclusive access. Readers that yield to it keep
  /// writers from starving.
  [[nodiscard]] bool first_queued_is_exclusive() const {
    return queue_.first_waiter_seems_exclusive();
  }

 private:
  template <class, class, class>
  friend class aqs::Synchronizer;
  friend ConditionQueue<Layer>;
  template <class>
  friend class LockHooks;
  template <class>
  friend class ReadWriteHooks;
  friend Inspector;

  /// An acquire hook of the derived class. A negative result is a failure.
  struct Hook {
    int (*attempt)(SynchronizerBase&, State amount);
    Mode mode;
    std::string_view class_name;
  };

  /// For an owner that holds it both before and after, so that others fail on either value. It
  /// releases so that a thread which finds the lock held still sees all that came before.
  void set_held_state(State state, Site site = {}) {
    state_.store(state, std::memory_order_release, site);
  }

  [[nodiscard]] std::uintptr_t address() const { return reinterpret_cast<std::uintptr_t>(this); }

  auto attempt_of(const Hook& hook, State amount) {
    return [&hook, this, amount] { return hook.attempt(*this, amount); };
  }

  /// Out of line and free of the hooks' types, so that all synchronizers share one slow path.
  [[gnu::noinline]] bool queue_and_wait(const Hook& hook, State amount, WaitPolicy<Layer> policy) {
    return queue_.acquire(attempt_of(hook, amount), target_of(hook, amount, policy), policy);
  }

  /// For a node that a condition has moved to the queue.
  void reacquire(const NodeRef<Layer>& node, const Hook& hook, State amount, bool& interrupted) {
    queue_.wait_for_turn(node, attempt_of(hook, amount), target_of(hook, amount, {}), {},
                         interrupted);
  }

  [[nodiscard]] WaitTarget<Layer> target_of(const Hook& hook, State amount,
                                            WaitPolicy<Layer> policy) const {
    return {.synchronizer = this,
            .synchronizer_class = hook.class_name,
            .amount = amount,
            .long_state = sizeof(State) > sizeof(int),
            .shared = hook.mode == Mode::shared,
            .timed = policy.deadline != nullptr,
            .cancellable = policy.interruptible};
  }

  typename Layer::template Atomic<State, part("state")> state_;
  typename Layer::template Atomic<ThreadId, part("owner")> owner_;
  typename Layer::template Refined<WaitQueue<Layer>> queue_;
};

}  // namespace detail
}  // namespace aqs
