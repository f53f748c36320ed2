#pragma once

#include <cstdint>
#include <vector>

#include "checker/engines/relacy/binding/locations.hpp"
#include "checker/engines/relacy/binding/thread_code.hpp"

namespace aqs::check::relacy {

/// How a park ends.
enum class Wake : std::uint8_t { signalled, timeout, spurious, undecided };

/// One op that was performed.
struct LogEntry {
  const LocalState* state = nullptr;
  Word found = 0;  ///< In `location`, if there is one.
  Word left = 0;
  std::uint64_t time = 0;  ///< Its thread's clock, if it made, used or destroyed memory.
  LocationId location = kNowhere;
  std::uint32_t previous_visit = kNever;  ///< The last entry with the same state.
  std::uint32_t step = 0;                 ///< How many steps the scheduler had been told of.
  ThreadIndex thread = 0;
  /// The result of a `choose`, a park's Wake, or how many stores a load missed.
  std::uint8_t choice = 0;
  bool wrote = false;
};

using Log = std::vector<LogEntry>;

}  // namespace aqs::check::relacy
