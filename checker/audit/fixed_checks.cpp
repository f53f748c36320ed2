#include "checker/audit/fixed_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "checker/audit/advice.hpp"
#include "scenarios/clients/monitor.hpp"
#include "scenarios/input/input_error.hpp"
#include "scenarios/interpreter/bind.hpp"

namespace aqs::check {
namespace {

class OneClass final : public CustomProvider {
 public:
  explicit OneClass(const CustomClass& type) : type_(type) {}
  const CustomClass& find(std::string_view /*name*/, std::size_t /*arguments*/,
                          const WantedMethods& /*wanted*/) override {
    return type_;
  }

 private:
  const CustomClass& type_;
};

std::string file_of(std::string_view contract, const AuditCheck& check) {
  return fmt::format("audit:{}.aqs", scenario_name(contract, check));
}

}  // namespace

std::string scenario_name(std::string_view contract, const AuditCheck& check) {
  return fmt::format("{}/{}", contract, check.name);
}

const AuditCheck& check_of(const SavedTrace& trace) {
  const Contract contract = find_contract(trace.audit->contract).contract;
  const std::string name = trace.scenario.substr(trace.scenario.find('/') + 1);
  if (const AuditCheck* check = find_check(contract, name)) return *check;
  throw std::runtime_error(fmt::format("this version's audit has no check '{}'", trace.scenario));
}

FixedChecks::FixedChecks(const AuditedClass& type, const AuditTerms& terms)
    : class_(type), terms_(terms), contract_(find_contract(terms.contract)) {
  type.prepare_audit(terms);
  is_exclusive_latch_ = plan_exclusive_latch();
  if (is_exclusive_latch_) return;
  for (const AuditCheck& check : battery(contract_.contract)) {
    if (!applies(check)) continue;
    plan_.push_back({check, Engine::states});
    if (check.reach == Reach::both && !type.is_java()) plan_.push_back({check, Engine::relacy});
  }
}

bool FixedChecks::plan_exclusive_latch() {
  if (contract_.contract != Contract::latch || class_.has(Hook::try_acquire_shared) ||
      !class_.has(Hook::try_acquire) || !class_.has(Hook::try_release)) {
    return false;
  }
  AuditCheck check = exclusive_latch();
  if (!class_.is_constructible(1)) check.arguments = "";
  if (!class_.is_constructible(check.arguments.empty() ? 0 : 1) ||
      search(check, {.jobs = 1}).result.kind != Kind::lost_wakeup) {
    return false;
  }
  plan_ = {{check, Engine::states}, {check, Engine::relacy}};
  if (class_.is_java()) plan_.pop_back();
  return true;
}

bool FixedChecks::applies(const AuditCheck& check) const {
  if (check.needs == Needs::fairness) return terms_.fair;
  return check.needs == Needs::nothing || class_.has(Hook::is_held_exclusively);
}

/// A wait calls `release(state())`. A class whose state is its number of holds must cope with that.
/// One with another encoding may have `is_held_exclusively` only for its own use.
bool FixedChecks::supports_conditions(const SearchOptions& options) {
  if (!supports_conditions_) {
    const auto passes = [&](const AuditCheck& check) {
      SearchOptions probe = options;
      probe.engine = Engine::states;
      return search(check, probe).result.verdict != Verdict::violated;
    };
    supports_conditions_ = passes(state_counts_holds(contract_.contract)) ||
                           std::ranges::all_of(battery(contract_.contract), [&](const auto& check) {
                             return check.needs != Needs::conditions || passes(check);
                           });
  }
  return *supports_conditions_;
}

CheckResult FixedChecks::search(const AuditCheck& check, SearchOptions options) const {
  const Scenario scenario =
      parse_scenario(scenario_text(check, class_.name()), file_of(contract_.name, check));
  const std::unique_ptr<CustomClass> monitored = monitor(class_, contract_.contract, check);
  OneClass provider(*monitored);
  const std::unique_ptr<Program> program = bind_scenario(scenario, {.custom = &provider});
  program->reset();  // Here a constructor's exception still has its type.
  options.memory_model = options.memory_model.value_or(MemoryModel::rc11);
  return check::check(*program, options, {{scenario.file, scenario.text}});
}

AuditOutcome FixedChecks::run(const Run& run, SearchOptions options) {
  const AuditCheck& check = run.check;
  if (check.needs == Needs::conditions && !supports_conditions(options)) {
    return {.promise = std::string(check.promise),
            .engine = run.engine,
            .remark = "its state is no count of holds, and it does not work with a condition"};
  }
  options.engine = run.engine;
  CheckResult checked;
  try {
    checked = search(check, options);
  } catch (const InputError&) {
    if (!class_.is_java()) throw;
    return {.promise = std::string(check.promise),
            .engine = run.engine,
            .remark = "it needs a method that a Lock lacks"};
  } catch (const ConstructorThrew& error) {
    if (check.arguments != "0") throw;
    return {.promise = std::string(check.promise), .engine = run.engine, .remark = error.what()};
  }
  Result& result = checked.result;
  result.scenario = scenario_name(contract_.name, check);
  result.title = check.promise;
  AuditOutcome outcome{.promise = result.title, .engine = run.engine};
  if (result.verdict == Verdict::violated) {
    add_advice(result, terms_);
    outcome.trace =
        save_trace(checked, file_of(contract_.name, check), scenario_text(check, class_.name()));
    outcome.trace->audit = {class_.name(), terms_.contract, terms_.fair};
  }
  outcome.result = std::move(result);
  return outcome;
}

}  // namespace aqs::check
