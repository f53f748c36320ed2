#pragma once

#include <string_view>

namespace aqs::check::jvm {

/// Throws BadClassFile with "place: cause", made safe to print, since both may quote the file.
[[noreturn]] void refuse_class_file(std::string_view place, std::string_view cause);

}  // namespace aqs::check::jvm
