#include "reports/results/version.hpp"

namespace aqs::check {

std::string_view version() { return AQS_VERSION; }

}  // namespace aqs::check
