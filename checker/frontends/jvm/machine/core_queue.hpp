#pragma once

// Our core's queue under Java's hooks, for `--queue core`. A Java synchronizer's first cells are
// the core's object.

#include <cstdint>
#include <memory>

#include "models/runtime/descriptors.hpp"

namespace aqs::check::jvm {

/// As in the stand-in CoreQueue, which adds `kLongState` to those of a long synchronizer.
enum class QueueCall : std::uint8_t {
  acquire,
  acquire_interruptibly,
  acquire_in_time,
  release,
  acquire_shared,
  acquire_shared_interruptibly,
  acquire_shared_in_time,
  release_shared,
  has_queued_threads,
  has_queued_predecessors,
  has_contended,
  queue_length,
  first_queued_is_exclusive,
  // On a condition.
  wait,
  wait_uninterruptibly,
  wait_in_time,
  notify_one,
  notify_all,
  wait_queue_length,
};
inline constexpr unsigned kLongState = 32;

constexpr bool is_conditions(QueueCall call) {
  return static_cast<QueueCall>(static_cast<unsigned>(call) % kLongState) >= QueueCall::wait;
}

/// What a call or a hook returns in place of throwing.
enum class QueueFault : std::int64_t { hook_threw = INT64_MIN, interrupted, not_held };

struct CoreCondition;
std::shared_ptr<CoreCondition> make_core_condition(Address synchronizer, bool has_long_state);

/// Called in a thread. `object` is a synchronizer's first cell, or a CoreCondition.
std::int64_t call_core(Address object, QueueCall call, std::int64_t amount);

}  // namespace aqs::check::jvm
