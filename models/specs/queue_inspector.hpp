#pragma once

#include "models/specs/call_contract.hpp"

namespace aqs::detail {
template <class Layer, class State>
class SynchronizerBase;
}

namespace aqs::check {

struct CheckingLayer;

/// Reads a synchronizer's insides with ghost loads. It uses none of the synchronizer's own
/// queries, which may be what is wrong.
class QueueInspector {
 public:
  using Base = detail::SynchronizerBase<CheckingLayer, int>;

  explicit QueueInspector(const Base& base) : base_(&base) {}

  [[nodiscard]] Address state_cell() const;
  [[nodiscard]] int state() const;

  // A fair acquisition may succeed only once the last waiter that it found has left the queue.
  // These two hold no hazard pointers, so they need the ideal collector.

  /// That waiter's node, or 0.
  [[nodiscard]] Word last_waiter() const;
  [[nodiscard]] bool still_waits(Word waiter) const;

  /// Fails the calling thread unless the queue is whole and has no waiter. Every other thread must
  /// have ended. Only cancellations that overlap may leave cancelled nodes behind.
  void check_at_rest(const CallSite& declaration, bool cancellations_overlap) const;

 private:
  const Base* base_;
};

}  // namespace aqs::check
