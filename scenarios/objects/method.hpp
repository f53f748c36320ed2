#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "models/specs/call_contract.hpp"
#include "scenarios/objects/custom_class.hpp"

namespace aqs::check {

enum class Takes : std::uint8_t {
  nothing,
  optional_count,  ///< 1 if it is left out.
  number,
  two_numbers,
  thread,
  condition,
};

enum class Returns : std::uint8_t { nothing, truth, number };

/// The orders that a method takes as a last, optional argument.
enum class Ordered : std::uint8_t { no, as_load, as_store, as_update };

struct Invocation;

/// What a scenario can call on an object.
struct MethodInfo {
  std::string_view name;
  CallKind kind = CallKind::query;
  Returns returns = Returns::nothing;
  const Specification* specification = nullptr;  ///< Null if the call is not watched.
  int (*invoke)(const Invocation&) = nullptr;
  Takes takes = Takes::nothing;
  std::optional<CustomMethod> custom;  ///< What the class of a custom object must support.
  Ordered ordered = Ordered::no;
};

constexpr int argument_count(Takes takes) {
  if (takes == Takes::nothing) return 0;
  return takes == Takes::two_numbers ? 2 : 1;
}

}  // namespace aqs::check
