#pragma once

// A check's own shared `int`s. Their accesses order nothing and stay out of traces.

#include "models/runtime/op.hpp"

namespace aqs::check {

// Each returns the value found.
int ghost_load(Address cell);
int ghost_add(Address cell, int amount, Ghost ghost = Ghost::glued);
int ghost_or(Address cell, int bits);

inline Address address_of(const int& cell) { return reinterpret_cast<Address>(&cell); }

}  // namespace aqs::check
