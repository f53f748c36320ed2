#pragma once

#include <string>
#include <string_view>

#include "checker/replay/execution.hpp"

namespace aqs::check {

/// What a move is about to do, as trace files hold it. `object` names what its cell lies in.
/// Saved traces are compared with this text, so changing it means a new file format.
std::string signature_of(const Event& move, std::string_view object, const Execution& execution);

/// The value of a cell of `type`, as a decimal number.
std::string number_in(const CellType& type, Word value);

}  // namespace aqs::check
