#pragma once

#include <atomic>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <type_traits>

#include "aqs/errors.hpp"
#include "aqs/layer.hpp"

namespace aqs {

/// A pointer, or a small value such as an index, that fits in one word beside a stamp.
template <class T>
concept Stampable = std::is_pointer_v<T> || (std::has_unique_object_representations_v<T> &&
                                             sizeof(T) <= sizeof(std::uint32_t));

template <Stampable T>
struct Stamped {
  /// It wraps round. A 64-bit pointer leaves it only 16 bits, so prefer an index where a thread
  /// might sleep through 65,536 changes.
  using Stamp = std::conditional_t<sizeof(T) <= 4, std::uint32_t, std::uint16_t>;

  T value{};
  Stamp stamp = 0;

  /// `successor`, with the next stamp.
  [[nodiscard]] constexpr Stamped then(T successor) const {
    return {successor, static_cast<Stamp>(stamp + 1)};
  }

  bool operator==(const Stamped&) const = default;
};

/// A value and a stamp that change together, lock-free and sequentially consistent. Advancing the
/// stamp with each change lets a compare-and-set tell "still A" from "A, then B, then A again".
/// A pointer that needs more than 48 bits throws std::invalid_argument.
template <Stampable T, class Layer>
class BasicStampedReference {
  using Site = typename Layer::Site;

 public:
  using Stamp = typename Stamped<T>::Stamp;

  explicit BasicStampedReference(T value = T{}, Stamp stamp = 0) : word_(pack({value, stamp})) {}

  [[nodiscard]] Stamped<T> load(Site site = {}) const {
    return unpack(word_.load(std::memory_order_seq_cst, site));
  }

  void store(Stamped<T> desired, Site site = {}) {
    word_.store(pack(desired), std::memory_order_seq_cst, site);
  }

  /// Swaps if both the value and the stamp are as expected. Never fails spuriously.
  bool compare_and_set(Stamped<T> expected, Stamped<T> desired, Site site = {}) {
    return detail::compare_and_set<Layer>(word_, pack(expected), pack(desired), site);
  }

 private:
  static constexpr unsigned kValueBits = 64 - 8 * sizeof(Stamp);
  static constexpr std::uint64_t kValueMask = (std::uint64_t{1} << kValueBits) - 1;

  static std::uint64_t pack(Stamped<T> stamped) {
    std::uint64_t bits = 0;
    if constexpr (std::is_pointer_v<T>) {
      bits = reinterpret_cast<std::uintptr_t>(stamped.value);
      if (bits > kValueMask) detail::raise<std::invalid_argument>("no room to stamp this pointer");
    } else {
      std::uint32_t small = 0;
      std::memcpy(&small, &stamped.value, sizeof(T));
      bits = small;
    }
    return std::uint64_t{stamped.stamp} << kValueBits | bits;
  }

  static Stamped<T> unpack(std::uint64_t word) {
    Stamped<T> stamped{.stamp = static_cast<Stamp>(word >> kValueBits)};
    if constexpr (std::is_pointer_v<T>) {
      stamped.value = reinterpret_cast<T>(static_cast<std::uintptr_t>(word & kValueMask));
    } else {
      const auto small = static_cast<std::uint32_t>(word);
      std::memcpy(static_cast<void*>(&stamped.value), &small, sizeof(T));
    }
    return stamped;
  }

  typename Layer::template Atomic<std::uint64_t> word_;
};

}  // namespace aqs
