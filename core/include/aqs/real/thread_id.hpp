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

  constexpr ThreadId(std::uint32_t index, std::uint32_t generation)
      : word_(std::uint64_t{generation} << 32U | index) {}

  [[nodiscard]] constexpr std::uint32_t index() const { return static_cast<std::uint32_t>(word_); }
  [[nodiscard]] constexpr std::uint32_t generation() const {
    return static_cast<std::uint32_t>(word_ >> 32U);
  }

  std::uint64_t word_ = 0;
};

}  // namespace aqs

template <>
struct std::hash<aqs::ThreadId> {
  std::size_t operator()(aqs::ThreadId thread) const noexcept {
    return std::hash<std::uint64_t>()(thread.word_);
  }
};
