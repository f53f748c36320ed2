#pragma once

#include <cstdint>

namespace aqs {

enum class Fairness : std::uint8_t {
  non_fair,  ///< A newcomer may overtake the queue, which is much faster under contention.
  fair,      ///< Threads are served in the order in which they queued.
};

}  // namespace aqs
