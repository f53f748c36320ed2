#pragma once

#include "aqs/aqs.hpp"
#include "models/layer/checking_layer.hpp"

namespace aqs::detail {

/// The one way in which checks reach inside a synchronizer.
struct Inspector {
  using Layer = check::CheckingLayer;
  using Base = SynchronizerBase<Layer>;

  /// The state and queue inside an object. A barrier's are those of its lock.
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): synchronizers are not temporaries.
  static const Base& base_of(const Base& custom) { return custom; }
  template <class Hooks>
  static const Base& base_of(const ExclusiveLock<Hooks, Layer>& lock) {
    return lock.sync_;
  }
  template <class L>
  static const Base& base_of(const BasicSemaphore<L>& semaphore) {
    return semaphore.sync_;
  }
  template <class L>
  static const Base& base_of(const BasicCountDownLatch<L>& latch) {
    return latch.sync_;
  }
  template <class L>
  static const Base& base_of(const BasicCyclicBarrier<L>& barrier) {
    return barrier.rounds_.sync_;
  }

  template <class L>
  static check::Address state_cell(const SynchronizerBase<L>& base) {
    return base.state_.address();
  }

  /// Each is one load, with no hazard pointer. So is `peek()` on a node's links.
  template <class L>
  static NodePtr<L> head(const SynchronizerBase<L>& base) {
    return static_cast<const NodeList<L>&>(base.queue_).head_.peek();
  }
  template <class L>
  static NodePtr<L> tail(const SynchronizerBase<L>& base) {
    return static_cast<const NodeList<L>&>(base.queue_).tail_.peek();
  }
  template <class L>
  static NodePtr<L> first_waiter(const BasicCondition<L>& condition) {
    return condition.queue_.first_.peek();
  }
};

}  // namespace aqs::detail
