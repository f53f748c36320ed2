#pragma once

#include <concepts>
#include <string_view>

namespace aqs::detail {

/// The name of `T`, cut from the compiler's name for this function so as to need no RTTI.
template <class T>
constexpr std::string_view type_name() {
  const std::string_view function = __PRETTY_FUNCTION__;
  const std::string_view rest = function.substr(function.find("T = ") + 4);
  return rest.substr(0, rest.find_first_of("<;]"));
}

/// Only the sign of `try_acquire_shared`'s result counts, and a cast to `int` could change it.
template <std::signed_integral Result>
constexpr int as_shared_result(Result result) {
  if constexpr (sizeof(Result) > sizeof(int)) return (result > 0) - (result < 0);
  return static_cast<int>(result);
}

/// What a Synchronizer knows of its derived class. The library's own classes specialise this.
template <class Hooks>
struct HookTraits {
  /// What blockers and thread dumps call it.
  static constexpr std::string_view kName = type_name<Hooks>();
  /// Whether a release hook might release another synchronizer.
  static constexpr bool kMayNest = true;
  /// Whether it has `fairness()`. Only a class that is known to be non-fair may put off queueing.
  static constexpr bool kHasFairness = false;
};

}  // namespace aqs::detail
