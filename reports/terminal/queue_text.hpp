#pragma once

#include <string>

#include "reports/terminal/render.hpp"

namespace aqs::check {

/// Each synchronizer as the last step of the trace left it, with its nodes as boxes.
std::string render_queues(const Trace& trace, const TextStyle& style);

}  // namespace aqs::check
