#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "models/runtime/op.hpp"

namespace aqs::check {

/// For each thread, a count of its ops. 0 is before the first.
class VectorClock {
 public:
  std::uint32_t& operator[](ThreadIndex thread) { return times_[thread]; }
  std::uint32_t operator[](ThreadIndex thread) const { return times_[thread]; }

  void join(const VectorClock& other) {
    for (std::size_t i = 0; i < times_.size(); ++i)
      times_[i] = std::max(times_[i], other.times_[i]);
  }

  /// Whether this has reached any of the times that `marks` has set.
  [[nodiscard]] bool reaches_any(const VectorClock& marks) const {
    for (std::size_t i = 0; i < times_.size(); ++i) {
      if (marks.times_[i] != 0 && marks.times_[i] <= times_[i]) return true;
    }
    return false;
  }

 private:
  std::array<std::uint32_t, kMaxThreads> times_{};
};

/// One thread's place in C++'s happens-before order.
struct ThreadClocks {
  VectorClock now;
  VectorClock acquirable;  ///< What its relaxed loads have read, which an acquire fence adds.
  VectorClock released;    ///< `now` at its last release fence, which its relaxed stores carry.
};

}  // namespace aqs::check
