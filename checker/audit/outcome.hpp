#pragma once

#include <optional>
#include <string>

#include "checker/driver/saved_trace.hpp"

namespace aqs::check {

/// One line of an audit's checklist.
struct AuditOutcome {
  std::string promise;
  Engine engine = Engine::states;
  std::optional<Result> result{};     ///< Absent if it was skipped.
  std::string remark{};               ///< Why it was.
  std::optional<SavedTrace> trace{};  ///< Of a violation.
  /// The method whose result is all that is wrong, if the audit should go on without that.
  std::string loose_result{};
};

}  // namespace aqs::check
