#pragma once

#include <compare>
#include <string>
#include <string_view>
#include <vector>

namespace aqs::check {

struct TextPosition {
  int line = 0;
  int column = 0;

  auto operator<=>(const TextPosition&) const = default;
};

/// A call in the core's source that becomes an op. Compilers differ on where in it they say it is.
struct SourceAccess {
  std::string function;
  std::string callee;  ///< Such as "tail_.load".
  bool is_compare_and_set = false;
  TextPosition first;
  TextPosition last;
};

/// The shared accesses in one of the core's headers, in order. A call that passes on its caller's
/// `site` is not one: it counts where that caller is. This knows the core's style, not all of C++.
std::vector<SourceAccess> scan_accesses(std::string_view source);

}  // namespace aqs::check
