#pragma once

// A contract in terms of the library's own specifications, and what to say when it is broken.

#include <cstdint>

#include "models/runtime/referee.hpp"
#include "models/specs/specification.hpp"
#include "scenarios/clients/contract.hpp"

namespace aqs::check {

enum class Mode : std::uint8_t { exclusive, shared };

const Specification& acquisition_in(Contract contract, Mode mode);
const Specification& release_in(Contract contract, Mode mode);

// `state` is the specification's.
Complaint wrong_grant(Contract contract, Mode mode, int amount, int state);
Complaint wrong_refusal(Contract contract, Mode mode, int amount, int state);
Complaint overtaking(Mode mode);

}  // namespace aqs::check
