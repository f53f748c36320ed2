#pragma once

#include <cstdint>
#include <string_view>

#include "aqs/reclaim/node_link.hpp"

namespace aqs::detail {

/// JDK: `waitStatus`.
enum class Status : std::uint8_t {
  none,
  signal,     ///< The successor is parked, or soon will be: wake it on release or cancellation.
  cancelled,  ///< The thread gave up. This status is final, and a head never has it.
  condition,  ///< The node waits on a condition, and is not in the queue yet.
  propagate,  ///< On a head: a shared release found nobody to wake, so pass one on.
};

constexpr std::string_view name_of(Status status) {
  switch (status) {
    case Status::signal: return "SIGNAL";
    case Status::cancelled: return "CANCELLED";
    case Status::condition: return "CONDITION";
    case Status::propagate: return "PROPAGATE";
    default: return "0";
  }
}

constexpr bool asks_for_wakeup(Status status) {
  return status == Status::signal || status == Status::propagate;
}

enum class Mode : std::uint8_t { exclusive, shared };

constexpr std::string_view name_of(Mode mode) {
  return mode == Mode::shared ? "shared" : "exclusive";
}

/// One wait of one thread.
template <class Layer>
struct Node {
  typename Layer::template Atomic<Status, part("status")> status;
  typename Layer::template Atomic<Mode, part("mode")> mode;
  LinkCount<Layer> links;
  /// Nobody, once the thread has acquired or begun to cancel.
  typename Layer::template Atomic<typename Layer::ThreadId, part("thread")> thread;
  NodeLink<Layer, "prev"> prev;
  NodeLink<Layer, "next"> next;
  NodeLink<Layer, "next_waiter", Guarded::by_lock> next_waiter;
  /// The next node on the allocating thread's HazardRecord.
  typename Layer::template Plain<NodePtr<Layer>, part("sibling")> sibling;
};

}  // namespace aqs::detail
