#pragma once

#include <cstdint>
#include <string_view>

namespace aqs::detail {

template <class Layer>
class SynchronizerBase;

/// What a thread waits for, as `Layer::Waiting` is told.
template <class Layer>
struct WaitTarget {
  /// What the thread is acquiring, or will acquire after waiting on `object`; it may be null.
  const SynchronizerBase<Layer>* synchronizer = nullptr;
  std::string_view synchronizer_class{};
  bool shared = false;
  int amount = 0;
  bool timed = false;
  /// A condition, or the blocker of a bare park; 0 if the thread waits for the synchronizer itself.
  std::uintptr_t object = 0;
  std::string_view object_class{};
};

/// The name of `T`, cut from the compiler's name for this function so as to need no RTTI.
template <class T>
constexpr std::string_view type_name() {
  const std::string_view function = __PRETTY_FUNCTION__;
  const std::string_view rest = function.substr(function.find("T = ") + 4);
  return rest.substr(0, rest.find_first_of("<;]"));
}

/// What a thread dump calls a synchronizer with these hooks.
template <class Hooks>
inline constexpr std::string_view kClassName = type_name<Hooks>();

}  // namespace aqs::detail
