#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "models/runtime/op.hpp"
#include "reports/results/trace.hpp"
#include "reports/text/embedded.hpp"

namespace aqs::check {

/// The text of source files, by the name that ops give them. Traces take their lines from here,
/// then from the library's own sources, then from the disk.
using SourceTexts = std::map<std::string, std::string, std::less<>>;

/// The core and its seeded faults, as they were compiled.
std::span<const EmbeddedFile> library_sources();

/// Whether `file` is part of this project, as opposed to a scenario or a user's code.
bool is_library_file(std::string_view file);

/// Finds the lines that ops point to.
class SourceReader {
 public:
  explicit SourceReader(const SourceTexts& supplied) : supplied_(supplied) {}

  SourceLine line_at(const CodeSite& site);

 private:
  const SourceTexts& supplied_;
  std::map<std::string, std::vector<std::string>, std::less<>> lines_;
};

}  // namespace aqs::check
