#pragma once

#include <cstddef>
#include <cstdint>

#include "aqs/errors.hpp"
#include "aqs/queue/rollback.hpp"
#include "aqs/queue/stay.hpp"
#include "aqs/synchronizer.hpp"

namespace aqs::detail {

/// The threads that wait on one condition, in a list that the condition's lock guards. A signal
/// moves a node from this list to the lock's queue. A timeout or an interrupt does so too, without
/// the lock; whoever swaps CONDITION out of the status makes the move, and decides which came
/// first. JDK: `ConditionObject`.
template <class Layer>
class ConditionQueue {
  using Queue = typename Layer::template Refined<WaitQueue<Layer>>;
  using Lock = AnySynchronizer<Layer>;

 public:
  using Ref = NodeRef<Layer>;

  template <class Derived, class State>
  constexpr explicit ConditionQueue(Synchronizer<Derived, Layer, State>& lock,
                                    const char* class_name = "aqs::Condition")
      : lock_(lock),
        queue_(lock.queue_),
        hooks_(kHooksOf<Derived, State>),
        class_name_(class_name) {}
  ConditionQueue(const ConditionQueue&) = delete;
  ConditionQueue& operator=(const ConditionQueue&) = delete;
  ~ConditionQueue() {
    first_.drop();
    last_.drop();
  }

  [[nodiscard]] const Lock& lock() const { return lock_; }

  /// Returns false on a timeout. However it ends, the lock is held as before, unless a hook throws.
  /// JDK: `await` and its variants.
  bool wait(WaitPolicy<Layer> policy) {
    if (policy.interruptible) throw_if_interrupted<Layer>();
    // Once this thread has been notified, the condition may be destroyed.
    Lock& lock = lock_;
    Queue& queue = queue_;
    const ErasedHooks& hooks = hooks_;
    WaitTarget<Layer> target = hooks.target(lock, policy);
    target.cancellable = true;
    target.object = reinterpret_cast<std::uintptr_t>(this);
    target.object_class = class_name_;

    // The check comes first because the list is safe to edit only under the lock.
    self().require_lock();
    const Ref node = append_caller();
    const ConditionStay<Layer> stay(queue, target.object, node);
    const std::int64_t holds = release_fully(node);
    bool interrupted = false;
    const auto lock_again = [&](bool notified) {
      hooks.reacquire(lock, node, holds, interrupted);
      // A node that a notification has reached has no `next_waiter`.
      if (!notified && node->next_waiter.peek()) remove_departed();
    };

    Rollback rollback([&] {
      const bool notified = !queue.transfer_unsignalled(node);
      lock_again(notified);
      if (notified && stay.others_await()) notify_one();
      if (interrupted) restore_interrupt<Layer>();
    });
    WaitEnd end = wait_for_transfer(queue, node, target, policy, interrupted);
    rollback.dismiss();

    // A timeout or an interrupt that comes after the notification counts as the notification.
    if (end != WaitEnd::succeeded && !queue.transfer_unsignalled(node)) end = WaitEnd::succeeded;
    lock_again(end == WaitEnd::succeeded);
    if (end == WaitEnd::interrupted) raise<Interrupted>();
    if (interrupted) restore_interrupt<Layer>();
    return end == WaitEnd::succeeded;
  }

  /// JDK: `signal` and `doSignal`.
  void notify_one() {
    require_lock();
    while (const Ref node = take_first()) {
      if (queue_.transfer_signalled(node)) return;
    }
  }

  /// JDK: `signalAll` and `doSignalAll`.
  void notify_all() {
    require_lock();
    while (const Ref node = take_first()) queue_.transfer_signalled(node);
  }

  /// Calls `visit(node)` for each thread that waits for a signal, the oldest first.
  template <class Visit>
  void for_each_waiter(Visit visit) const {
    require_lock();
    for (Ref node = first_.load(); node; node = node->next_waiter.load()) {
      if (node->status.load() == Status::condition) visit(node);
    }
  }

  void require_lock() const {
    if (!hooks_.held_by_caller(lock_)) {
      raise<IllegalMonitorState>("a condition is used by a thread that does not hold its lock");
    }
  }

 private:
  friend Inspector;

  /// What a condition needs of a synchronizer, whatever its class and the width of its state.
  struct ErasedHooks {
    std::int64_t (*state)(const Lock&, typename Layer::Site);
    bool (*release)(Lock&, std::int64_t holds);
    void (*reacquire)(Lock&, const Ref& node, std::int64_t holds, bool& interrupted);
    bool (*held_by_caller)(Lock&);
    WaitTarget<Layer> (*target)(const Lock&, WaitPolicy<Layer>);
  };

  template <class Derived, class State>
  struct Erasure {
    using Whole = Synchronizer<Derived, Layer, State>;

    static std::int64_t state(const Lock& lock, typename Layer::Site site) {
      return static_cast<const Whole&>(lock).state(site);
    }
    static bool release(Lock& lock, std::int64_t holds) {
      return static_cast<Whole&>(lock).release(static_cast<State>(holds));
    }
    static void reacquire(Lock& lock, const Ref& node, std::int64_t holds, bool& interrupted) {
      static_cast<Whole&>(lock).reacquire(node, Whole::template kHook<Mode::exclusive>,
                                          static_cast<State>(holds), interrupted);
    }
    static bool held_by_caller(Lock& lock) { return static_cast<Whole&>(lock).held_by_caller(); }
    static WaitTarget<Layer> target(const Lock& lock, WaitPolicy<Layer> policy) {
      return static_cast<const Whole&>(lock).target_of(Whole::template kHook<Mode::exclusive>, 1,
                                                       policy);
    }
  };

  template <class Derived, class State, class Hooks = Erasure<Derived, State>>
  static constexpr ErasedHooks kHooksOf{&Hooks::state, &Hooks::release, &Hooks::reacquire,
                                        &Hooks::held_by_caller, &Hooks::target};

  auto& self() { return static_cast<typename Layer::template Refined<ConditionQueue>&>(*this); }

  /// JDK: `addConditionWaiter`.
  Ref append_caller() {
    Ref last = last_.load();
    if (last && (last->status.load() != Status::condition || purge_is_due())) {
      remove_departed();
      last = last_.load();
    }
    Ref node = NodeList<Layer>::new_waiter(Mode::exclusive);
    // Relaxed: the node is not published yet.
    node->status.store(Status::condition, std::memory_order_relaxed);
    link_after(last, node);
    last_.store(node);
    return node;
  }

  /// Gives up every hold at once, and returns the state that will bring them back.
  /// JDK: `fullyRelease`.
  std::int64_t release_fully(const Ref& node) {
    Rollback rollback([&] {
      node->thread.store({});
      node->status.store(Status::cancelled);
    });
    const std::int64_t holds = hooks_.state(lock_, {});
    if (!hooks_.release(lock_, holds)) {
      raise<IllegalMonitorState>("releasing the whole state did not free the condition's lock");
    }
    rollback.dismiss();
    return holds;
  }

  /// Parks until `node` is in the lock's queue, or the policy ends the wait.
  static WaitEnd wait_for_transfer(Queue& queue, const Ref& node, const WaitTarget<Layer>& target,
                                   WaitPolicy<Layer> policy, bool& interrupted) {
    const typename Layer::Waiting waiting(target);
    while (!queue.contains(node)) {
      if (policy.out_of_time()) return WaitEnd::timed_out;
      policy.park();
      if (Layer::take_interrupt()) {
        interrupted = true;
        if (policy.interruptible) return WaitEnd::interrupted;
      }
    }
    return WaitEnd::succeeded;
  }

  /// A thread whose hook throws leaves without the lock, and so cannot remove its node. Those who
  /// come later do, once for as many waits as there are waiters.
  bool purge_is_due() {
    if constexpr (Layer::kSweepBatch > 1) {
      if (waits_until_purge_-- > 0) return false;
      waits_until_purge_ = Layer::kSweepBatch;
      for_each_waiter([this](const Ref& /*node*/) { ++waits_until_purge_; });
      return true;
    }
    return false;
  }

  Ref take_first() {
    Ref first = first_.load();
    if (first) unlink(nullptr, first);
    return first;
  }

  /// Drops the nodes of threads that timed out or were interrupted. JDK: `unlinkCancelledWaiters`.
  void remove_departed() {
    Ref kept;
    for (Ref node = first_.load(); node;) {
      if (node->status.load() == Status::condition) {
        kept = node;
        node = node->next_waiter.load();
      } else {
        node = unlink(kept, node);
      }
    }
  }

  /// Removes `node`, which follows `before`, and returns the node after it.
  Ref unlink(const Ref& before, const Ref& node) {
    Ref after = node->next_waiter.load();
    link_after(before, after);
    if (after) {
      node->next_waiter.store(nullptr);
    } else {
      last_.store(before);
    }
    return after;
  }

  void link_after(const Ref& before, const Ref& node) {
    if (before) {
      before->next_waiter.store(node);
    } else {
      first_.store(node);
    }
  }

  Lock& lock_;
  Queue& queue_;
  const ErasedHooks& hooks_;
  const char* class_name_;
  NodeLink<Layer, "first_waiter", Guarded::by_lock> first_;
  NodeLink<Layer, "last_waiter", Guarded::by_lock> last_;
  std::size_t waits_until_purge_ = Layer::kSweepBatch;
};

}  // namespace aqs::detail
