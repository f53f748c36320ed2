#pragma once

#include <chrono>
#include <concepts>
#include <optional>

namespace aqs {

/// How one thread sleeps. Only that thread calls `wait`, which returns true if it took the permit.
/// It returns false after the time given, after a `nudge`, or for no reason; with a time of zero it
/// does not block. A permit or a nudge that comes early is kept, but they do not add up. `unpark`
/// happens before the `wait` that takes its permit, and `nudge` before the one that it ends.
///
/// If `wait` is no cancellation point, a Parker may add a `wait_cancellably` that is.
template <class P>
concept Parker = requires(P parker, std::optional<std::chrono::nanoseconds> time) {
  { parker.wait(time) } -> std::same_as<bool>;
  parker.unpark();
  parker.nudge();
};

}  // namespace aqs
