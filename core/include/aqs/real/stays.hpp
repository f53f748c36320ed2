#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>

#include "aqs/queue/node_list.hpp"
#include "aqs/queue/stay.hpp"
#include "aqs/real/thread_slot.hpp"

namespace aqs::detail {

template <class Layer>
  requires requires { typename Layer::Threads; }
struct QueueStay<Layer> final : QueueEntered {
  explicit QueueStay(NodeList<Layer>& queue) : queue_(queue), shown_(Layer::own_slot().queue) {
    outer = shown_.load(std::memory_order_relaxed);
    shown_.store(this, std::memory_order_release);
  }
  QueueStay(const QueueStay&) = delete;
  QueueStay& operator=(const QueueStay&) = delete;
  ~QueueStay() { shown_.store(outer, std::memory_order_release); }

  /// Wherever the threads stopped, `prev` leads from the tail to the head past all their nodes.
  bool keep_only(ThreadId survivor) override {
    Node<Layer>* const head = queue_.head_.peek();
    if (head == nullptr) return false;
    bool survivor_waits = false;
    for (Node<Layer>* node = queue_.tail_.peek(); node && node != head; node = node->prev.peek()) {
      if (survivor && node->thread.load() == survivor) {
        survivor_waits = true;
      } else {
        node->thread.store({});
        node->status.store(Status::cancelled);
      }
    }
    head->thread.store({});
    head->prev.store(nullptr);
    head->next.store(nullptr);
    head->status.store(Status::none);
    if (!survivor_waits) queue_.tail_.store(NodeRef<Layer>(head));
    return survivor_waits;
  }

 private:
  NodeList<Layer>& queue_;
  std::atomic<QueueEntered*>& shown_;
};

template <class Layer>
  requires requires { typename Layer::Threads; }
struct ConditionStay<Layer> {
  ConditionStay(NodeList<Layer>& queue, std::uintptr_t condition, const NodeRef<Layer>& node)
      : in_queue_(queue),
        mutex_(Layer::own_slot().mutex),
        shown_(Layer::own_slot().condition),
        entered_{reinterpret_cast<std::uintptr_t>(&queue), condition, &node->status,
                 shown_.load(std::memory_order_relaxed)} {
    shown_.store(&entered_, std::memory_order_release);
  }
  ConditionStay(const ConditionStay&) = delete;
  ConditionStay& operator=(const ConditionStay&) = delete;
  ~ConditionStay() {
    const std::lock_guard lock(mutex_);
    shown_.store(entered_.outer, std::memory_order_release);
  }

  [[nodiscard]] bool others_await() const {
    bool found = false;
    Layer::Threads::instance().for_each_thread([&](const auto& slot) {
      const ConditionEntered* other = slot.condition.load();
      found |= other != nullptr && other->queue == entered_.queue &&
               other->condition == entered_.condition && other->status->load() == Status::condition;
    });
    return found;
  }

 private:
  QueueStay<Layer> in_queue_;
  std::mutex& mutex_;
  std::atomic<const ConditionEntered*>& shown_;
  ConditionEntered entered_;
};

}  // namespace aqs::detail
