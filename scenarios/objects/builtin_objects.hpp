#pragma once

// The objects that the language itself provides, on the checking layer.

#include <functional>
#include <memory>
#include <stdexcept>

#include "models/layer/checked.hpp"
#include "models/specs/barrier_ledger.hpp"
#include "scenarios/objects/object.hpp"

namespace aqs::check {

using CheckedLock = BasicReentrantLock<CheckingLayer>;
using CheckedReadWriteLock = BasicReentrantReadWriteLock<CheckingLayer>;
using CheckedSemaphore = BasicSemaphore<CheckingLayer>;
using CheckedLatch = BasicCountDownLatch<CheckingLayer>;
using CheckedBarrier = BasicCyclicBarrier<CheckingLayer>;
using CheckedCondition = BasicCondition<CheckingLayer>;

/// A plain mutex whose hook throws on request, as none of the library's own hooks does in a queue.
class ThrowingLock : public Synchronizer<ThrowingLock, CheckingLayer> {
 public:
  static constexpr int kTake = 1;
  static constexpr int kThrow = 2;

  bool try_acquire(int request) {
    if (request == kTake) return compare_and_set_state(0, 1);
    if (state() == 0) throw std::runtime_error("the hook throws");
    return false;
  }

  bool try_release(int /*unused*/) {
    set_state(0);
    return true;
  }
};

/// An object that is a `T`.
template <class T>
class ObjectOf : public Object {
 public:
  /// Constructs the `T` in the place that it is given.
  using Builder = std::function<void(T*)>;

  explicit ObjectOf(Builder build) : Object(sizeof(T), alignof(T)), build_(std::move(build)) {}

  void destroy() override { std::destroy_at(&as<T>()); }

  [[nodiscard]] std::optional<QueueInspector> queue() const override {
    if constexpr (std::is_same_v<T, CheckedCondition>) {
      return std::nullopt;
    } else {
      return QueueInspector(Inspector::base_of(as<T>()));
    }
  }

 private:
  void construct() override { build_(reinterpret_cast<T*>(bytes().data())); }

  Builder build_;
};

class BarrierObject final : public ObjectOf<CheckedBarrier> {
 public:
  BarrierObject(int parties, Builder build) : ObjectOf(std::move(build)), ledger_(parties) {}

  [[nodiscard]] const BarrierLedger& ledger() const { return ledger_; }
  [[nodiscard]] std::optional<int> final_value() const override { return std::nullopt; }
  void check_at_rest(const CallSite& declaration) override { ledger_.check_at_rest(declaration); }

 private:
  BarrierLedger ledger_;
};

}  // namespace aqs::check
