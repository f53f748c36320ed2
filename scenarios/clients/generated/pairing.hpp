#pragma once

#include <span>

#include "scenarios/clients/generated/client_choices.hpp"
#include "scenarios/clients/generated/setup.hpp"

namespace aqs::check {

/// Settles who owes which of the `calls`: as `named` says, and for other methods as they behave
/// when called one at a time. Sets each setup's opener too.
void find_pairs(Repertoire& repertoire, std::span<const CallId> calls, std::span<Setup> setups,
                std::span<const MethodPair> named);

}  // namespace aqs::check
