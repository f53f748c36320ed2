#pragma once

// A layer of real threads keeps track of the queues that each thread is in, for the sake of fork()
// and pthread_cancel(). It specialises these in real/stays.hpp; other layers need none of it.

#include <cstdint>

#include "aqs/reclaim/node_ref.hpp"

namespace aqs::detail {

template <class Layer>
class NodeList;

/// Lives while the calling thread may have a node in a wait queue.
template <class Layer>
struct QueueStay {
  explicit QueueStay(NodeList<Layer>& /*queue*/) {}
};

/// Lives from when the calling thread joins a condition until it has the lock again.
template <class Layer>
struct ConditionStay {
  ConditionStay(NodeList<Layer>& /*queue*/, std::uintptr_t /*condition*/,
                const NodeRef<Layer>& /*node*/) {}

  /// Whether another thread is known to await a notification there, so that the condition has not
  /// been destroyed. The caller holds the lock.
  [[nodiscard]] bool others_await() const { return false; }
};

/// Differs between a process and its forked child.
template <class Layer>
unsigned fork_generation() {
  if constexpr (requires { Layer::fork_generation(); }) return Layer::fork_generation();
  return 0;
}

}  // namespace aqs::detail
