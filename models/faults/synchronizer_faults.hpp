#pragma once

#include "aqs/hooks/barrier_rounds.hpp"
#include "aqs/hooks/read_write_hooks.hpp"
#include "aqs/queue/condition_queue.hpp"
#include "models/faults/fault.hpp"
#include "models/layer/checking_layer.hpp"

namespace aqs::check {

template <class Layer>
class FaultyConditionQueue : public detail::ConditionQueue<Layer> {
  using Correct = detail::ConditionQueue<Layer>;

 public:
  using Correct::Correct;

  /// Under the fault, only the release that follows notices that the lock is not held.
  void require_lock() const {
    if (!seeded(Fault::await_unowned)) Correct::require_lock();
  }
};

template <class Layer>
struct WithFaults<detail::ConditionQueue<Layer>> {
  using type = FaultyConditionQueue<Layer>;
};

template <class Layer>
class FaultyReadWriteHooks : public detail::ReadWriteHooks<Layer> {
  using Correct = detail::ReadWriteHooks<Layer>;

 public:
  using Correct::Correct;

  [[nodiscard]] bool reader_must_queue() const {
    if (!seeded(Fault::fair_reread_blocks)) return Correct::reader_must_queue();
    return this->queue_has_priority();
  }
};

template <class Layer>
struct WithFaults<detail::ReadWriteHooks<Layer>> {
  using type = FaultyReadWriteHooks<Layer>;
};

template <class Layer>
class FaultyBarrierRounds : public detail::BarrierRounds<Layer> {
  using Correct = detail::BarrierRounds<Layer>;

 public:
  using Correct::Correct;

  void handle_interrupt(typename Correct::RoundPtr round) {
    if (!seeded(Fault::late_interrupt_breaks_barrier)) return Correct::handle_interrupt(round);
    this->break_round();
    throw Interrupted();
  }
};

template <class Layer>
struct WithFaults<detail::BarrierRounds<Layer>> {
  using type = FaultyBarrierRounds<Layer>;
};

}  // namespace aqs::check
