#pragma once

#include <limits>
#include <stdexcept>
#include <string_view>

#include "aqs/errors.hpp"
#include "aqs/fairness.hpp"
#include "aqs/synchronizer.hpp"

namespace aqs::detail {

template <class Layer>
class SemaphoreHooks;

template <class Layer>
struct HookTraits<SemaphoreHooks<Layer>> {
  static constexpr std::string_view kName = "aqs::Semaphore";
  static constexpr bool kMayNest = false;
  static constexpr bool kHasFairness = true;
};

/// A counting semaphore. The state is the number of permits, and may be negative.
template <class Layer>
class SemaphoreHooks : public Synchronizer<SemaphoreHooks<Layer>, Layer> {
  using Limits = std::numeric_limits<int>;

 public:
  constexpr explicit SemaphoreHooks(int permits, Fairness fairness = Fairness::non_fair)
      : Synchronizer<SemaphoreHooks, Layer>(permits), fairness_(fairness) {}

  [[nodiscard]] Fairness fairness() const { return fairness_; }

  int try_acquire_shared(int permits) { return try_take(permits, fairness_); }

  /// Returns the permits left, or -1.
  int try_take(int permits, Fairness fairness) {
    for (;;) {
      if (fairness == Fairness::fair && this->has_queued_predecessors()) return -1;
      const int available = this->state();
      if (available < permits) return -1;
      if (this->compare_and_set_state(available, available - permits)) return available - permits;
    }
  }

  bool try_release_shared(int permits) {
    for (;;) {
      const int available = this->state();
      if (available > Limits::max() - permits) {
        raise<std::overflow_error>("a semaphore has too many permits");
      }
      if (this->compare_and_set_state(available, available + permits)) return true;
    }
  }

  void reduce(int permits) {
    for (;;) {
      const int available = this->state();
      if (available < Limits::min() + permits) {
        raise<std::overflow_error>("a semaphore owes too many permits");
      }
      if (this->compare_and_set_state(available, available - permits)) return;
    }
  }

  int drain() {
    for (;;) {
      const int available = this->state();
      if (available == 0 || this->compare_and_set_state(available, 0)) return available;
    }
  }

 private:
  Fairness fairness_;
};

}  // namespace aqs::detail
