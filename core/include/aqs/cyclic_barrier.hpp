#pragma once

#include <chrono>
#include <functional>
#include <stdexcept>
#include <utility>

#include "aqs/errors.hpp"
#include "aqs/hooks/barrier_rounds.hpp"

namespace aqs {

/// A meeting point for a fixed number of threads, usable round after round. What each does before
/// it arrives happens before the action, and the action before any of them returns.
///
/// A round succeeds for all or for none. If one party is interrupted or times out, or the action
/// throws, that party gets the exception, and all others get BrokenBarrier until `reset`.
///
/// Any party may destroy it as soon as its own wait in the last round returns.
template <class Layer>
class BasicCyclicBarrier {
  using Deadline = typename Layer::Deadline;

 public:
  /// The last party to arrive runs `action`. Throws std::invalid_argument unless `parties` > 0.
  explicit BasicCyclicBarrier(int parties, std::function<void()> action = {})
      : rounds_(parties, std::move(action)) {
    if (parties <= 0) detail::raise<std::invalid_argument>("a barrier needs at least one party");
  }

  /// Returns the number of parties that arrived after the caller, so 0 for the last. Throws
  /// Interrupted or BrokenBarrier.
  int arrive_and_wait() { return rounds_.arrive(nullptr); }

  /// These also throw Timeout, once the time has passed and never before.
  template <class Rep, class Period>
  int arrive_and_wait_for(std::chrono::duration<Rep, Period> time) {
    Deadline deadline = Deadline::after(time);
    return rounds_.arrive(&deadline);
  }
  template <class Clock, class Duration>
  int arrive_and_wait_until(std::chrono::time_point<Clock, Duration> time) {
    Deadline deadline = Deadline::at(time);
    return rounds_.arrive(&deadline);
  }

  /// Makes the barrier as new. Parties that are waiting get BrokenBarrier.
  void reset() { rounds_.reset(); }

  [[nodiscard]] bool is_broken() const { return rounds_.is_broken(); }
  [[nodiscard]] int number_waiting() const { return rounds_.number_waiting(); }
  [[nodiscard]] int parties() const { return rounds_.parties(); }

 private:
  friend detail::Inspector;

  mutable typename Layer::template Refined<detail::BarrierRounds<Layer>> rounds_;
};

}  // namespace aqs
