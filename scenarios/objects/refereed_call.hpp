#pragma once

// The two ends of a call that the program's Referee judges.

#include "models/runtime/referee.hpp"

namespace aqs::check {

/// The plain variable that a referee passes from one call to another, and its name in traces.
struct PassedData {
  static constexpr const char* kName = "the data";

  int cell = 0;

  [[nodiscard]] Address address() const { return reinterpret_cast<Address>(&cell); }
};

/// Returns the referee's pick, if `asked` is kAnyCall.
CallId begin_call(CallId asked, const PassedData& data, const CodeSite& site);
/// `message` is that of the exception, for traces.
void end_call(CallOutcome outcome, const PassedData& data, const CodeSite& site,
              std::string_view message = {});

}  // namespace aqs::check
