#pragma once

#include <cstdint>

#include "aqs/errors.hpp"
#include "aqs/synchronizer.hpp"

namespace aqs::detail {

/// The threads that wait on one condition, in a list that the condition's lock guards. A signal
/// moves a node from this list to the lock's queue. A timeout or an interrupt does so too, without
/// the lock; whoever swaps CONDITION out of the status makes the move, and decides which came
/// first.
template <class Layer>
class ConditionQueue {
  using Base = SynchronizerBase<Layer>;

 public:
  using Ref = NodeRef<Layer>;

  template <class Derived>
  constexpr explicit ConditionQueue(Synchronizer<Derived, Layer>& lock,
                                    const char* class_name = "aqs::Condition")
      : lock_(lock), hooks_(kHooksOf<Synchronizer<Derived, Layer>>), class_name_(class_name) {}
  ConditionQueue(const ConditionQueue&) = delete;
  ConditionQueue& operator=(const ConditionQueue&) = delete;
  ~ConditionQueue() {
    first_.drop();
    last_.drop();
  }

  [[nodiscard]] const Base& lock() const { return lock_; }

  /// Returns false on a timeout. It returns or throws Interrupted with the lock held as before.
  bool wait(Patience<Layer> patience) {
    if (patience.interruptible) throw_if_interrupted<Layer>();
    // Once this thread has been notified, the condition may be destroyed.
    Base& lock = lock_;
    const ErasedHooks& hooks = hooks_;
    WaitTarget<Layer> target = lock.target_of(hooks.acquire, 1, patience);
    target.object = reinterpret_cast<std::uintptr_t>(this);
    target.object_class = class_name_;

    const Ref node = self().add_caller();
    const int holds = release_fully(node);
    bool interrupted = false;
    const WaitEnd end = wait_for_transfer(lock, node, target, patience, interrupted);
    lock.wait_for_turn(node, hooks.acquire, holds, {}, interrupted);

    // A node that a notification has reached has no `next_waiter`.
    if (end != WaitEnd::succeeded && node->next_waiter.peek()) remove_departed();
    if (end == WaitEnd::interrupted) raise<Interrupted>();
    if (interrupted) restore_interrupt<Layer>();
    return end == WaitEnd::succeeded;
  }

  void notify_one() {
    require_lock();
    while (const Ref node = take_first()) {
      if (lock_.queue_.transfer_signalled(node)) return;
    }
  }

  void notify_all() {
    require_lock();
    while (const Ref node = take_first()) lock_.queue_.transfer_signalled(node);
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

  /// The check comes first because the list is safe to edit only under the lock.
  Ref add_caller() {
    require_lock();
    return append_caller();
  }

  Ref append_caller() {
    Ref last = last_.load();
    if (last && last->status.load() != Status::condition) {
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

 private:
  friend Inspector;

  struct ErasedHooks {
    typename Base::Hook acquire;
    bool (*release)(Base&, int amount);
    bool (*held_by_caller)(Base&);
  };

  template <class Lock>
  static constexpr ErasedHooks kHooksOf{Lock::template kHook<Mode::exclusive>,
                                        &Lock::release_exclusive, &Lock::held_by_caller};

  auto& self() { return static_cast<typename Layer::template Refined<ConditionQueue>&>(*this); }

  /// Gives up every hold at once, and returns the state that will bring them back.
  int release_fully(const Ref& node) {
    try {
      const int holds = lock_.state();
      if (hooks_.release(lock_, holds)) return holds;
      raise<IllegalMonitorState>("releasing the whole state did not free the condition's lock");
    } catch (...) {
      node->thread.store({});
      node->status.store(Status::cancelled);
      throw;
    }
  }

  /// Parks until `node` is in the lock's queue. An interrupt after the signal counts as a signal.
  static WaitEnd wait_for_transfer(Base& lock, const Ref& node, const WaitTarget<Layer>& target,
                                   Patience<Layer> patience, bool& interrupted) {
    const typename Layer::Waiting waiting(target);
    const auto give_up = [&](WaitEnd reason) {
      return lock.queue_.transfer_unsignalled(node) ? reason : WaitEnd::succeeded;
    };
    while (!lock.queue_.contains(node)) {
      if (patience.out_of_time()) return give_up(WaitEnd::timed_out);
      patience.park();
      if (Layer::take_interrupt()) {
        interrupted = true;
        if (patience.interruptible) return give_up(WaitEnd::interrupted);
      }
    }
    return WaitEnd::succeeded;
  }

  Ref take_first() {
    Ref first = first_.load();
    if (first) unlink(nullptr, first);
    return first;
  }

  /// Drops the nodes of threads that timed out or were interrupted.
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

  Base& lock_;
  const ErasedHooks& hooks_;
  const char* class_name_;
  NodeLink<Layer, "first_waiter", Guarded::by_lock> first_;
  NodeLink<Layer, "last_waiter", Guarded::by_lock> last_;
};

}  // namespace aqs::detail
