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
};

}  // namespace aqs
