#pragma once

#include <array>
#include <cstddef>

namespace aqs {

/// What the algorithm calls one of its shared variables. A Layer may show it, or ignore it.
template <std::size_t Size>
struct Name {
  // Implicit, so that a string literal can be a template argument.
  constexpr Name(const char (&literal)[Size]) {
    for (std::size_t i = 0; i < Size; ++i) text[i] = literal[i];
  }

  std::array<char, Size> text{};
  /// Whether the variable is one of the algorithm's own parts, and not just named like one.
  bool is_part = false;
};

namespace detail {

template <std::size_t Size>
consteval Name<Size> part(Name<Size> name) {
  name.is_part = true;
  return name;
}

template <std::size_t Size>
consteval Name<Size> part(const char (&literal)[Size]) {
  return part(Name<Size>(literal));
}

}  // namespace detail

}  // namespace aqs
