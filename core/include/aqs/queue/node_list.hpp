#pragma once

#include <algorithm>
#include <vector>

#include "aqs/queue/node.hpp"
#include "aqs/queue/stay.hpp"
#include "aqs/reclaim/sweeper.hpp"

namespace aqs::detail {

template <class Layer>
class WaitQueue;

/// The links of a WaitQueue: how a node joins them, and what can be read from them.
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

  /// Appends `node`, and returns its predecessor.
  Ref enqueue(const Ref& node) {
    for (;;) {
      Ref last = tail_.load();
      if (!last) {
        create_head();
      } else if (self().try_append(last, node)) {
        last->next.store(node);
        return last;
      }
    }
  }

  /// Whether a node that began on a condition has been appended.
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
  [[nodiscard]] bool has_waiters() const {
    Ref walker = tail_.load();
    const Ref head = head_.load();
    for (; walker && walker != head; walker = walker->prev.load()) {
      if (walker->status.load() != Status::cancelled) return true;
    }
    return false;
  }

  [[nodiscard]] bool has_waiter_before_caller() const {
    const Ref head = head_.load();
    if (!head) return false;
    const Ref first = first_waiter_after(head);
    return first && first->thread.load() != Layer::current_thread();
  }

  /// A hint: it may miss a thread that is still linking itself in.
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

  /// `prev` comes first, so that a walk from the tail never meets a gap.
  bool try_append(const Ref& last, const Ref& node) {
    node->prev.store(last);
    return tail_.compare_and_set(last, node);
  }

  /// The oldest uncancelled node behind `node`, or null.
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
  auto& self() { return static_cast<typename Layer::template Refined<WaitQueue<Layer>>&>(*this); }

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

  /// The head comes first, so that whoever finds a tail also finds a head.
  void create_head() {
    const Ref placeholder = Sweeper<Layer>::new_node();
    if (head_.compare_and_set(nullptr, placeholder)) {
      tail_.store(placeholder);
    } else {
      Layer::relax();
    }
  }
};

}  // namespace aqs::detail
