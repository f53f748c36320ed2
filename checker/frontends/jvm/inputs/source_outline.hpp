#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace aqs::check::jvm {

/// What a Java source declares at its top level. For a source that is not valid it is a guess.
struct SourceOutline {
  std::string package;             ///< "p/q/", or empty.
  std::vector<std::string> types;  ///< Simple names, in order.
  std::string public_type;         ///< The first of those that is public, or empty.
  /// A method or field is outside every type, so the file is a class, with the types inside it.
  bool is_compact = false;

  static SourceOutline of(std::string_view source);
};

}  // namespace aqs::check::jvm
