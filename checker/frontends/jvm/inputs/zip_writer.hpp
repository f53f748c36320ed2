#pragma once

#include <filesystem>

namespace aqs::check::jvm {

/// Packs the files below `folder` into a new archive, uncompressed. Throws std::runtime_error.
void write_zip(const std::filesystem::path& folder, const std::filesystem::path& archive);

}  // namespace aqs::check::jvm
