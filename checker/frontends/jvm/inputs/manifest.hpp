#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace aqs::check::jvm {

/// What the main section of a jar's META-INF/MANIFEST.MF says about its classes.
struct Manifest {
  std::string main_class;               ///< An internal name, or empty.
  std::vector<std::string> class_path;  ///< Paths, from the jar's folder unless absolute.
  bool multi_release = false;

  /// Throws BadClassFile if that section is too large.
  static Manifest parse(std::string_view text, std::string_view place);
};

}  // namespace aqs::check::jvm
