#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/driver/saved_trace.hpp"
#include "checker/frontends/native/loaded_class.hpp"
#include "scenarios/clients/battery.hpp"

namespace aqs::check {

/// A check on one engine.
struct AuditRun {
  AuditCheck check;
  Engine engine = Engine::states;
};

struct AuditOutcome {
  std::optional<Result> result;     ///< Absent if the check turned out not to apply.
  std::string reason;               ///< Why not.
  std::optional<SavedTrace> trace;  ///< Of a violation.
};

/// Holds one class to one contract.
class Audit {
 public:
  /// Compiles the class. Throws a std::exception, cause first, if it cannot be audited so.
  Audit(const UserCode& code, AuditOrigin subject);

  /// What applies to the class, cheapest first.
  [[nodiscard]] const std::vector<AuditRun>& plan() const { return plan_; }
  /// Throws Refused if the class does something that cannot be followed.
  AuditOutcome run(const AuditRun& run, SearchOptions options);

 private:
  void require_shape() const;
  bool plan_exclusive_latch();
  [[nodiscard]] bool applies(const AuditCheck& check) const;
  bool supports_conditions(const SearchOptions& options);
  [[nodiscard]] CheckResult search(const AuditCheck& check, SearchOptions options) const;

  std::string header_;
  AuditOrigin subject_;
  const ContractInfo& contract_;
  LoadedClass class_;
  std::vector<AuditRun> plan_;
  std::optional<bool> supports_conditions_;
};

/// The check that an audit's trace came from. Throws std::runtime_error if there is none.
const AuditCheck& check_of(const SavedTrace& trace);

/// The classes for replaying `trace`. If an audit saved it, they are held to its contract again.
std::unique_ptr<CustomProvider> classes_for(UserCode code, const SavedTrace& trace);

/// What results call a check, such as "mutex/two-threads".
std::string scenario_name(std::string_view contract, const AuditCheck& check);

}  // namespace aqs::check
