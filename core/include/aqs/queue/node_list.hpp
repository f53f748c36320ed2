#pragma once

#include <algorithm>
#include <vector>

#include "aqs/queue/node.hpp"
#include "aqs/queue/stay.hpp"
#include "aqs/reclaim/sweeper.hpp"

namespace aqs::detail {

/// The links of a WaitQueue, and what can be read from them.
template <class Layer>
class NodeList {
 public:
  using Ref = NodeRef<Layer>;
  using ThreadId = typename Layer::ThreadId;

  constexpr NodeList() = default;
  NodeList(const NodeList&) = delete;
  NodeList& operator=(const NodeList&) = delete;
  ~NodeList() {
    head_.drop();
    tail_.drop();
  }

  /// A node for the calling thread. The stores are relaxed because it is not published yet.
  static Ref new_waiter(Mode mode) {
    Ref node = Sweeper<Layer>::new_node();
    node->thread.store(Layer::current_thread(), std::memory_order_relaxed);
    if (mode == Mode::shared) node->mode.store(mode, std::memory_order_relaxed);
    return node;
  }

  /// Whether a node that began on a condition has been appended. JDK: `isOnSyncQueue`.
  [[nodiscard]] bool contains(const Ref& node) const {
    if (node->status.load() == Status::condition) return false;
    if (!node->prev.peek()) return false;
    if (node->next.peek()) return true;
    // `prev` is set before the tail is swung, and the swing may have failed.
    Ref walker = tail_.load();
    while (walker && walker != node) walker = walker->prev.load();
    return static_cast<bool>(walker);
  }

  // Threads come and go during a query, so an answer is exact only while the queue is at rest.

  [[nodiscard]] bool has_contended() const { return static_cast<bool>(head_.peek()); }

  /// Two cancellations can leave a cancelled tail behind, so `head != tail` would not do.
  /// JDK: `hasQueuedThreads`.
  [[nodiscard]] bool has_waiters() const {
    Ref walker = tail_.load();
    const Ref head = head_.load();
    for (; walker && walker != head; walker = walker->prev.load()) {
      if (walker->status.load() != Status::cancelled) return true;
    }
    return false;
  }

  /// JDK: `hasQueuedPredecessors`.
  [[nodiscard]] bool has_waiter_before_caller() const {
    const Ref head = head_.load();
    if (!head) return false;
    const Ref first = first_waiter_after(head);
    return first && first->thread.load() != Layer::current_thread();
  }

  /// A hint: it may miss a thread that is still linking itself in.
  /// JDK: `apparentlyFirstQueuedIsExclusive`.
  [[nodiscard]] bool first_waiter_seems_exclusive() const {
    const BorrowedRef<Layer> head = head_.borrow();
    return head.node && next_is_exclusive(head);
  }

  /// Calls `visit(node, thread)` for each waiter, from the newest to the oldest.
  template <class Visit>
  void for_each_waiter(Visit visit) const {
    for (Ref walker = tail_.load(); walker; walker = walker->prev.load()) {
      if (const ThreadId thread = walker->thread.load()) visit(walker, thread);
    }
  }

  /// The waiting threads, oldest first; only those whose node is `wanted`.
  template <class Wanted>
  [[nodiscard]] std::vector<ThreadId> threads(Wanted wanted) const {
    std::vector<ThreadId> found;
    for_each_waiter([&](const Ref& node, ThreadId thread) {
      if (wanted(node)) found.push_back(thread);
    });
    std::reverse(found.begin(), found.end());
    return found;
  }

  /// The oldest uncancelled node behind `node`, or null.
  /// JDK: the backward scan of `unparkSuccessor`.
  [[nodiscard]] Ref first_waiter_after(const Ref& node) const {
    Ref first = node->next.load();
    if (first && first->status.load() != Status::cancelled) return first;
    // `next` may not be set yet, or may lead out of the queue. `prev` is always whole.
    first = nullptr;
    for (Ref walker = tail_.load(); walker && walker != node; walker = walker->prev.load()) {
      if (walker->status.load() != Status::cancelled) first = walker;
    }
    return first;
  }

 protected:
  NodeLink<Layer, "head"> head_;
  NodeLink<Layer, "tail"> tail_;

 private:
  friend Inspector;
  friend QueueStay<Layer>;

  [[gnu::noinline]] static bool next_is_exclusive(BorrowedRef<Layer> seen) {
    const Ref head(seen);
    const Ref first = head->next.load();
    if (!first || first->mode.load() == Mode::shared) return false;
    return static_cast<bool>(first->thread.load());
  }
};

}  // namespace aqs::detail
