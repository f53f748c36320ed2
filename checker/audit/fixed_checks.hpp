#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checker/audit/outcome.hpp"
#include "scenarios/clients/audited_class.hpp"
#include "scenarios/clients/battery.hpp"

namespace aqs::check {

/// The part of an audit that runs a contract's fixed clients. They cover what generated ones do
/// not: conditions, the recorded owner, the hooks' exact results, and the relacy engine.
class FixedChecks {
 public:
  /// A check on one engine.
  struct Run {
    AuditCheck check;
    Engine engine = Engine::states;
  };

  FixedChecks(const AuditedClass& type, const AuditTerms& terms);

  /// A latch that is built on the exclusive hooks is a known mistake, which a trace explains best.
  /// If the class is one, the plan is only to show that.
  [[nodiscard]] bool is_exclusive_latch() const { return is_exclusive_latch_; }
  /// What applies to the class, cheapest first.
  [[nodiscard]] const std::vector<Run>& plan() const { return plan_; }
  /// Throws Refused if the class does something that cannot be followed.
  AuditOutcome run(const Run& run, SearchOptions options);

 private:
  bool plan_exclusive_latch();
  [[nodiscard]] bool applies(const AuditCheck& check) const;
  bool supports_conditions(const SearchOptions& options);
  [[nodiscard]] CheckResult search(const AuditCheck& check, SearchOptions options) const;

  const AuditedClass& class_;
  AuditTerms terms_;
  const ContractInfo& contract_;
  std::vector<Run> plan_;
  bool is_exclusive_latch_ = false;
  std::optional<bool> supports_conditions_;
};

/// The fixed check that a trace came from. Throws std::runtime_error if there is none.
const AuditCheck& check_of(const SavedTrace& trace);

/// What results call a check, such as "mutex/two-threads".
std::string scenario_name(std::string_view contract, const AuditCheck& check);

}  // namespace aqs::check
