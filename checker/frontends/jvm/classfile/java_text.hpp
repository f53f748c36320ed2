#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace aqs::check::jvm {

/// Decodes a class file's variant of UTF-8 (JVMS 4.4.7), unless it is malformed.
std::optional<std::u16string> utf16_of_modified_utf8(std::string_view bytes);

}  // namespace aqs::check::jvm
