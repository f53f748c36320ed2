#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/dumps/dump.hpp"

namespace aqs::check::dumps {

/// The dumps of `Thread.dump_to_file -format=json` that `text` holds; perhaps none. One that
/// breaks off keeps the threads before the break. Their frames are added to `texts`.
std::vector<Dump> read_json_dumps(std::string_view text, std::string_view file, Texts& texts);

/// The logged text, if `line` is a record of a JSON log such as Docker's or the journal's.
std::optional<std::string> log_record_message(std::string_view line);

}  // namespace aqs::check::dumps
