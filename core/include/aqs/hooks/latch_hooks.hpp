#pragma once

#include <string_view>

#include "aqs/synchronizer.hpp"

namespace aqs::detail {

template <class Layer>
class LatchHooks;

template <class Layer>
struct HookTraits<LatchHooks<Layer>> {
  static constexpr std::string_view kName = "aqs::CountDownLatch";
  static constexpr bool kMayNest = false;
  static constexpr bool kHasFairness = false;
};

/// A latch. The state is the count that is left.
template <class Layer>
class LatchHooks : public Synchronizer<LatchHooks<Layer>, Layer> {
 public:
  constexpr explicit LatchHooks(int count) : Synchronizer<LatchHooks, Layer>(count) {}

  int try_acquire_shared(int /*unused*/) { return this->state() == 0 ? 1 : -1; }

  bool try_release_shared(int /*unused*/) {
    for (;;) {
      const int count = this->state();
      if (count == 0) return false;
      if (this->compare_and_set_state(count, count - 1)) return count == 1;
    }
  }
};

}  // namespace aqs::detail
