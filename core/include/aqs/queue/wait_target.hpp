#pragma once

#include <cstdint>
#include <string_view>

namespace aqs::detail {

template <class Layer>
class SynchronizerBase;

/// What a thread waits for, as `Layer::Waiting` is told.
template <class Layer>
struct WaitTarget {
  enum class Way : std::uint8_t { exclusive, shared, condition };

  Way way;
  std::uintptr_t object;  ///< The synchronizer's address, or the condition's.
  std::string_view type;
  const SynchronizerBase<Layer>* synchronizer;  ///< For a condition, its lock.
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
