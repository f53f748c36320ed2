#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "models/runtime/op.hpp"

namespace aqs::check {

/// One op of one thread: every call of Runtime::perform is a move, ghosts and `fail` included.
/// A thread that has no op left ends without a move.
struct Move {
  static constexpr std::uint8_t kTimeout = 1;
  static constexpr std::uint8_t kSpuriousWake = 2;

  ThreadIndex thread = 0;
  /// For `choose`, its result. For a park, 0 if it was woken, or one of the above. For an atomic
  /// access, how many of the cell's last stores it missed: it reads the one before them, or its own
  /// goes there. Otherwise 0.
  std::uint8_t choice = 0;

  bool operator==(const Move&) const = default;
};

/// A run from the start to a violation: its last move is the failing op or the second of two racing
/// accesses, or leaves every thread asleep, or closes a cycle.
struct Schedule {
  std::vector<Move> moves;
  std::optional<std::size_t> cycle_start;  ///< The moves from here can repeat for ever.

  bool operator==(const Schedule&) const = default;
};

}  // namespace aqs::check
