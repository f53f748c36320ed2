#pragma once

#include <cstdint>

#include "aqs/errors.hpp"

namespace aqs::detail {

enum class WaitEnd : std::uint8_t { succeeded, timed_out, interrupted };

/// What may end a wait early. By default, nothing.
template <class Layer>
struct WaitPolicy {
  bool interruptible = false;
  typename Layer::Deadline* deadline = nullptr;

  [[nodiscard]] bool out_of_time(typename Layer::Site site = {}) const {
    return deadline != nullptr && deadline->expired(site);
  }

  void park(typename Layer::Site site = {}) const {
    if (deadline != nullptr) {
      Layer::park_until(*deadline, site);
    } else {
      Layer::park(site);
    }
  }
};

template <class Layer>
void throw_if_interrupted(typename Layer::Site site = {}) {
  if (Layer::take_interrupt(site)) raise<Interrupted>();
}

/// Puts back an interrupt that a wait took in order to go on parking.
template <class Layer>
void restore_interrupt(typename Layer::Site site = {}) {
  Layer::interrupt(Layer::current_thread(), site);
}

}  // namespace aqs::detail
