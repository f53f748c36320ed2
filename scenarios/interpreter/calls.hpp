#pragma once

#include <cstdint>

#include "scenarios/interpreter/routine.hpp"

namespace aqs::check {

struct CallResult {
  enum class End : std::uint8_t {
    completed,
    failed,    ///< A try or a timed call did not succeed.
    deferred,  ///< The same, and only a queued thread can have been the reason.
  };

  int value = 0;
  End end = End::completed;
};

/// Makes the call and holds it to its contract. Updates the caller's `holds` on the object.
/// What the call throws passes through.
CallResult make_call(const BoundInstruction& instruction, const Invocation& invocation,
                     Holds& holds);

}  // namespace aqs::check
