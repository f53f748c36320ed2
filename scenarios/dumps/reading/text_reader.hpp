#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "scenarios/dumps/dump.hpp"

namespace aqs::check::dumps {

/// The dumps that `text` holds in any of the text forms; perhaps none. Their frames point into it.
std::vector<Dump> read_text_dumps(std::string_view text, std::string_view file);

/// Throws InputError if `count` threads are too many for one file.
void check_thread_count(std::size_t count, std::string_view file);

}  // namespace aqs::check::dumps
