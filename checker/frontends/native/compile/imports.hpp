#pragma once

// What becomes of each function that a plug-in imports. The checker replaces it, or knows it to be
// harmless, or else puts a trap in its place, which refuses the class if it is ever called.

#include <cstddef>
#include <string_view>

#include "models/runtime/op.hpp"

namespace aqs::check {

inline constexpr std::size_t kTrapCount = 256;

/// 0 if the checker has none.
Address replacement_for(std::string_view symbol);
/// Whether the function depends on and changes nothing but what it is given.
bool is_harmless(std::string_view symbol);
Address trap_address(std::size_t trap);

}  // namespace aqs::check
