#pragma once

// Besides these, a negative count throws std::invalid_argument, and one that would overflow throws
// std::overflow_error.

#include <exception>
#include <stdexcept>

#include "aqs/visibility.hpp"

namespace aqs {

/// The thread was interrupted before or during an interruptible call. Its flag is now clear.
class AQS_PROCESS_WIDE Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

/// The call needs a lock that the calling thread does not hold.
class AQS_PROCESS_WIDE IllegalMonitorState : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

/// Another party was interrupted or timed out, the barrier's action threw, or it was reset.
class AQS_PROCESS_WIDE BrokenBarrier : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "the barrier is broken"; }
};

/// The time ran out before all parties reached the barrier, which is now broken.
class AQS_PROCESS_WIDE Timeout : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "timed out at the barrier"; }
};

namespace detail {

/// Keeps the code that builds an exception out of the fast paths.
template <class Error, class... Text>
[[noreturn, gnu::cold, gnu::noinline]] void raise(Text... text) {
  throw Error(text...);
}

constexpr int non_negative(int count, const char* complaint) {
  if (count < 0) raise<std::invalid_argument>(complaint);
  return count;
}

}  // namespace detail
}  // namespace aqs
