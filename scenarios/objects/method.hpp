#pragma once

#include <cstdint>
#include <string_view>

#include "models/specs/call_contract.hpp"

namespace aqs::check {

/// What a scenario computes with. Only users' classes have any use for more than 32 bits.
using Value = std::int64_t;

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
  Ordered ordered = Ordered::no;
};

/// Whether `result` says that a try or a timed call did not succeed.
constexpr bool is_failure(CallKind kind, Returns returns, Value result) {
  return may_fail(kind) && returns != Returns::nothing &&
         (returns == Returns::number ? result < 0 : result == 0);
}

constexpr int argument_count(Takes takes) {
  if (takes == Takes::nothing) return 0;
  return takes == Takes::two_numbers ? 2 : 1;
}

}  // namespace aqs::check
