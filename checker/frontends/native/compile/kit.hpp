#pragma once

// The headers that a plug-in is compiled with. They are built into the program, so that they
// always match it, wherever it is installed.

#include <span>
#include <string>
#include <string_view>

#include "reports/text/embedded.hpp"

namespace aqs::check {

/// Where a plug-in's debug information says that those headers are.
inline constexpr std::string_view kKitFolder = "/aqs-kit/";

/// Named as in the repository.
std::span<const EmbeddedFile> kit_headers();

/// An absolute `path` as traces show it: relative to the working folder, if it lies below that.
std::string shown_path(std::string_view path);

}  // namespace aqs::check
