#pragma once

#include <memory>

#include "scenarios/clients/generated/serial_model.hpp"

namespace aqs::check {

/// Learns what an object does by running its own code, one call at a time. Each thread of `program`
/// makes any call, again and again, and the program has no referee. It must outlive the model.
std::unique_ptr<SerialModel> serial_model_of(Program& program);

}  // namespace aqs::check
