#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <random>

namespace aqs::check::oracle {

/// Draws that are the same for a seed on every platform, which the standard distributions are not.
/// Make each draw a statement of its own, since compilers evaluate arguments in different orders.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_(seed) {}

  int below(std::size_t end) { return static_cast<int>(random_() % end); }
  bool chance(int percent) { return below(100) < percent; }
  template <class Items>
  auto any_of(const Items& items) {
    return *(std::begin(items) + below(std::size(items)));
  }

 private:
  std::mt19937_64 random_;
};

}  // namespace aqs::check::oracle
