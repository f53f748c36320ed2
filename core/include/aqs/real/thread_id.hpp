#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>

#include "aqs/visibility.hpp"

namespace aqs {

namespace detail {
template <class Layer, class Parker>
class AQS_PROCESS_WIDE ThreadTable;
}

/// Names a thread; `{}` is nobody. Unlike `std::thread::id`, it is never given to a later thread,
/// so it stays safe to compare, unpark and interrupt after its thread has exited.
class ThreadId {
 public:
  constexpr ThreadId() = default;

  constexpr explicit operator bool() const { return word_ != 0; }
  friend constexpr auto operator<=>(ThreadId, ThreadId) = default;

 private:
  template <class, class>
  friend class detail::ThreadTable;
  friend std::hash<ThreadId>;

  static constexpr unsigned kIndexBits = 22;
  static constexpr unsigned kGenerationBits = 24;
  static constexpr unsigned kTableBits = 64 - kIndexBits - kGenerationBits;
  static constexpr std::uint32_t kLastGeneration = (1U << kGenerationBits) - 1;

  constexpr ThreadId(std::uint64_t table, std::uint64_t generation, std::uint32_t index)
      : word_((table << kGenerationBits | generation) << kIndexBits | index) {}

  [[nodiscard]] constexpr std::uint32_t index() const { return word_ & ((1U << kIndexBits) - 1); }
  [[nodiscard]] constexpr std::uint32_t generation() const {
    return (word_ >> kIndexBits) & kLastGeneration;
  }
  [[nodiscard]] constexpr std::uint64_t table() const { return word_ >> (64 - kTableBits); }

  std::uint64_t word_ = 0;
};

}  // namespace aqs

template <>
struct std::hash<aqs::ThreadId> {
  std::size_t operator()(aqs::ThreadId thread) const noexcept {
    return std::hash<std::uint64_t>()(thread.word_);
  }
};
