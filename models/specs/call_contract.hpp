#pragma once

#include <cstdint>
#include <string_view>

#include "models/runtime/op.hpp"
#include "models/specs/specification.hpp"

namespace aqs::check {

/// The ways in which a call may end.
enum class CallKind : std::uint8_t {
  query,          ///< It returns, and is no progress.
  action,         ///< It returns when it has taken effect.
  release,        ///< An action that gives up a hold, adds a permit or counts down.
  interruptible,  ///< An action that an interrupt makes throw.
  throwing,       ///< It may throw for reasons of its own.
  attempt,        ///< It may fail at once.
  timed,          ///< It may time out, and an interrupt makes it throw.
};

constexpr bool may_fail(CallKind kind) {
  return kind == CallKind::attempt || kind == CallKind::timed;
}
constexpr bool is_interruptible(CallKind kind) {
  return kind == CallKind::interruptible || kind == CallKind::timed;
}

/// A call in the program under test.
struct CallSite {
  std::string_view text;  ///< As the user wrote it.
  CodeSite site;
};

/// What one call on one object is held to. It never changes, so it need not be on a stack.
struct CallContract {
  CallSite call;
  const Specification* specification = nullptr;
  CallKind kind = CallKind::action;
  Address state = 0;       ///< The cell to watch, if any.
  bool may_defer = false;  ///< Whether it may leave a free synchronizer to a queued thread.
};

/// Reports that `call` broke its contract. `deed` continues a sentence that starts with the call.
[[noreturn]] void breach(const CallSite& call, std::string_view deed);

}  // namespace aqs::check
