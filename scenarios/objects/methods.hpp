#pragma once

// The kinds of objects that a scenario can declare, and what it can call on each.

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "models/specs/call_contract.hpp"
#include "scenarios/objects/custom.hpp"

namespace aqs::check {

enum class ObjectType : std::uint8_t {
  lock,
  rwlock,
  semaphore,
  latch,
  barrier,
  condition,
  plain,
  atomic,
  throwing_lock,
  custom,
  custom_condition,
};

enum class Takes : std::uint8_t {
  nothing,
  optional_count,  ///< 1 if it is left out.
  number,
  two_numbers,
  thread,
  condition,
};

enum class Returns : std::uint8_t { nothing, truth, number };

struct Invocation;

struct MethodInfo {
  std::string_view name;
  CallKind kind = CallKind::query;
  Returns returns = Returns::nothing;
  const Specification* specification = nullptr;  ///< Null if the call is not watched.
  int (*invoke)(const Invocation&) = nullptr;
  Takes takes = Takes::nothing;
  std::optional<CustomMethod> custom;  ///< What the class of a custom object must support.
};

std::span<const MethodInfo> methods_of(ObjectType type);

constexpr int argument_count(Takes takes) {
  if (takes == Takes::nothing) return 0;
  return takes == Takes::two_numbers ? 2 : 1;
}

}  // namespace aqs::check
