#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>

#include "checker/engines/states/fingerprint.hpp"

namespace aqs::check::states {

/// The states that are finished with, by 96 bits of their fingerprints. Threads may look up and
/// insert at once; `grow` needs them all to wait. The owner keeps the count, and grows it in time.
class StateSet {
 public:
  StateSet();
  StateSet(const StateSet&) = delete;
  StateSet& operator=(const StateSet&) = delete;
  ~StateSet();

  void prefetch(const Fingerprint& state) const { __builtin_prefetch(buckets_ + home(state)); }

  [[nodiscard]] bool contains(const Fingerprint& state) const {
    for (std::size_t index = home(state);; index = after(index)) {
      const std::uint32_t count = buckets_[index].count.load(std::memory_order_acquire) & ~kLocked;
      if (buckets_[index].holds(state, count)) return true;
      if (count < kBucketSize) return false;
    }
  }

  /// Returns whether it was new.
  bool insert(const Fingerprint& state);

  /// How many states fit before it should grow.
  [[nodiscard]] std::uint64_t capacity() const { return bucket_count_ * kBucketSize / 5 * 4; }
  [[nodiscard]] std::size_t bytes() const { return bucket_count_ * sizeof(Bucket); }
  /// The old memory is given back as the new is filled. If `poll` throws, the contents are lost.
  void grow(std::size_t new_bytes, const std::function<void()>& poll);

  /// The chance that any two of `states` different states have one fingerprint.
  static double collision_chance(std::uint64_t states);

 private:
  static constexpr std::uint32_t kBucketSize = 5;
  static constexpr std::uint32_t kLocked = 1U << 31;

  /// One cache line.
  struct Bucket {
    std::array<std::uint64_t, kBucketSize> lows;
    std::array<std::uint32_t, kBucketSize> highs;
    std::atomic<std::uint32_t> count;

    [[nodiscard]] bool holds(const Fingerprint& state, std::uint32_t filled) const {
      for (std::uint32_t i = 0; i < filled; ++i) {
        if (lows[i] == state.low && highs[i] == static_cast<std::uint32_t>(state.high)) return true;
      }
      return false;
    }
  };

  /// Keeps the order of fingerprints at any size, so that growing is one pass from front to back.
  [[nodiscard]] std::size_t home(const Fingerprint& state) const {
    return static_cast<std::size_t>((static_cast<__uint128_t>(state.low) * bucket_count_) >> 64);
  }
  [[nodiscard]] std::size_t after(std::size_t index) const {
    return index + 1 == bucket_count_ ? 0 : index + 1;
  }
  void map(std::size_t size);

  Bucket* buckets_ = nullptr;
  std::size_t bucket_count_ = 0;
};

}  // namespace aqs::check::states
