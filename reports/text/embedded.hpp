#pragma once

#include <string_view>

namespace aqs::check {

/// A file of the repository that `aqs_embed` has built into the program.
struct EmbeddedFile {
  std::string_view path;
  std::string_view text;
};

}  // namespace aqs::check
