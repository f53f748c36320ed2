#include "checker/audit/generated_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <utility>

#include "checker/audit/advice.hpp"
#include "checker/engines/common/budget.hpp"
#include "checker/engines/states/serial/serial_machine.hpp"
#include "reports/text/phrases.hpp"
#include "scenarios/interpreter/bind.hpp"

namespace aqs::check {
namespace {

/// In the states engine's units of work, so that an audit's bounds do not depend on the machine.
constexpr double kDefaultBudget = 12e6;
/// A contract's fixed checks take the rest of the time.
constexpr double kPartUnderContract = 0.7;
constexpr double kGrowthWithDepth = 3;
/// Further findings get a small part of what is left, so that the first is shown soon.
constexpr std::uint64_t kThriftAfterFinding = 6;
constexpr unsigned kScriptsShare = 2;

Breadth wider(Breadth breadth) { return static_cast<Breadth>(static_cast<int>(breadth) + 1); }

/// The method, if all that is wrong is the number that a call returns after letting others through.
const UserMethod* loose_reporter(const Repertoire& repertoire, std::span<const MadeCall> client,
                                 const Trace& trace) {
  if (trace.breach != Breach::no_serial_order || !trace.steps.back().call) return nullptr;
  for (const MadeCall& made : client) {
    const UserMethod& method = repertoire.method_of(made.call);
    const KnownCall& call = repertoire.calls[made.call];
    if (trace.calls[*trace.steps.back().call].text == "it." + repertoire.text_of(made.call) &&
        method.returns == Returns::number && call.enables.any() && !call.sleeps && !call.throws &&
        call.refusals.empty() && !repertoire.ignored_results.contains(method.name)) {
      return &method;
    }
  }
  return nullptr;
}

}  // namespace

GeneratedChecks::GeneratedChecks(UserClasses& classes, const AuditedClass& type, AuditTerms terms,
                                 const ClientChoices& choices, unsigned depth)
    : classes_(classes),
      terms_(std::move(terms)),
      study_(type, terms_, choices, serial_model_of),
      budget_(depth == 0 ? 0
                         : static_cast<std::uint64_t>(
                               kDefaultBudget * std::pow(kGrowthWithDepth, depth - 1) *
                               (terms_.contract.empty() ? 1 : kPartUnderContract))),
      shares_left_(kScriptsShare) {
  for (const Level& level : levels()) {
    if ((!level.required && level.depth > depth) ||
        (level.has_queries && queries_of(study_.repertoire).none()))
      continue;
    levels_.push_back(&level);
    shares_left_ += level.share;
  }
  // A constructor runs alone by its nature.
  for (const Setup& setup : study_.setups) {
    static_cast<void>(type.take_reached_blocks());
    CustomObject(type, setup.arguments).reset();
    for (const BlockId block : type.take_reached_blocks()) {
      coverage_.reached.insert(block);
      if (!setup.ways_to.contains(block)) coverage_.contended.insert(block);
    }
  }
}

std::string GeneratedChecks::name_of_step(std::size_t step) const {
  return fmt::format("{}/{}", terms_.contract.empty() ? "clients" : terms_.contract,
                     (step < levels_.size() ? *levels_[step] : scripted_level()).name);
}

void GeneratedChecks::run_step(std::size_t step, const SearchOptions& options,
                               const Report& report) {
  const unsigned share = step < levels_.size() ? levels_[step]->share : kScriptsShare;
  const Report named = [&](AuditOutcome outcome) {
    if (outcome.result) outcome.result->scenario = name_of_step(step);
    if (outcome.trace) outcome.trace->scenario = name_of_step(step);
    report(std::move(outcome));
  };
  report_endless_call(named);
  const std::uint64_t allowance = budget_ / shares_left_ * share;
  shares_left_ -= share;
  step < levels_.size() ? run_level(*levels_[step], allowance, options, named)
                        : run_scripts(allowance, options, named);
}

GeneratedChecks::Family GeneratedChecks::family_of(const Level& level, Breadth breadth) const {
  Family family{level, breadth, std::vector<std::size_t>(setups_of(study_, breadth)),
                calls_of(study_.repertoire, breadth)};
  if (level.has_queries) family.calls |= queries_of(study_.repertoire);
  std::iota(family.setups.begin(), family.setups.end(), 0);
  return family;
}

ClientBounds GeneratedChecks::bounds_in(const Family& family, std::size_t setup) const {
  ClientBounds bounds =
      bounds_of(study_.repertoire, study_.setups[setup], family.level.shape, family.calls);
  bounds.script = family.script;
  bounds.before &= ~not_made_;
  bounds.racing &= ~(not_made_ | not_raced_);
  bounds.after &= ~not_made_;
  return bounds;
}

/// The greatest breadth beyond `done` that `allowance` should pay for, if `done` took `work`.
std::optional<Breadth> GeneratedChecks::next_breadth(const Level& level, Breadth done,
                                                     std::uint64_t work,
                                                     std::uint64_t allowance) const {
  const auto size_at = [&](Breadth breadth) {
    const auto calls = static_cast<double>(calls_of(study_.repertoire, breadth).count());
    const int choices =
        std::min(level.shape.before / 2 + level.shape.racing, level.shape.threads + 1);
    return static_cast<double>(setups_of(study_, breadth)) *
           std::pow(std::max(calls, 1.0), std::max(choices, 2));
  };
  std::optional<Breadth> best;
  for (Breadth next = done; next < level.widest;) {
    next = wider(next);
    const double growth = size_at(next) / size_at(done);
    if (growth == 1) continue;
    if (static_cast<double>(work) * growth >= static_cast<double>(allowance)) break;
    best = next;
    // The forecast is too rough for a leap past the variants, which matter more than the rest.
    if (done < Breadth::variants && next >= Breadth::variants) break;
  }
  return best;
}

void GeneratedChecks::run_level(const Level& level, std::uint64_t allowance,
                                const SearchOptions& options, const Report& report) {
  std::optional<Breadth> breadth = level.required.value_or(Breadth::waits_and_wakes);
  while (*breadth < level.widest && calls_of(study_.repertoire, *breadth).none())
    breadth = wider(*breadth);
  std::optional<AuditOutcome> widest;
  const bool must_finish = level.required && standing_ == Standing::may_pass;
  for (std::uint64_t limit = must_finish ? kUnlimitedWork : allowance;
       breadth && standing_ != Standing::over; limit = allowance) {
    Family family = family_of(level, *breadth);
    Trial trial = explore(family, limit, options, report);
    allowance -= std::min(allowance, trial.work);
    if (!trial.result) break;
    const bool is_verified = trial.result->verdict == Verdict::verified;
    if (!is_verified) standing_ = std::max(standing_, Standing::cut_short);
    const bool is_whole = trial.setups == family.setups.size();
    family.setups.resize(trial.setups);
    if (is_whole || !widest || !is_verified) widest = outcome_of(family, std::move(*trial.result));
    if (!is_whole || !is_verified) break;
    breadth = next_breadth(level, *breadth, trial.search_work, allowance);
  }
  if (standing_ >= Standing::violated) return;
  if (!widest) too_large_.emplace_back(level.name);
  report(widest.value_or(
      AuditOutcome{.promise = text_of(level.shape), .remark = "too large at this --depth"}));
}

/// No search can end if a call counts for ever, so the others need not be waited for.
void GeneratedChecks::report_endless_call(const Report& report) {
  for (const Setup& setup : study_.setups) {
    const std::optional<CallId> call = setup.own_code->endless_call();
    if (!call || standing_ != Standing::may_pass) continue;
    standing_ = Standing::cut_short;
    budget_ /= kThriftAfterFinding;
    const std::string promise = "A call that is made alone returns or sleeps";
    report({.promise = promise,
            .result = Result{.title = promise,
                             .stop_reason = fmt::format(
                                 "{} goes on for thousands of steps and never repeats a state, as "
                                 "a loop that counts for ever does",
                                 study_.repertoire.method_of(*call).name)}});
  }
}

/// Races from just before each block that calls have reached one at a time, and none under
/// contention.
void GeneratedChecks::run_scripts(std::uint64_t allowance, const SearchOptions& options,
                                  const Report& report) {
  std::multimap<std::size_t, std::tuple<std::size_t, Script, std::optional<BlockId>>> aims;
  for (std::size_t index = 0; index < study_.setups.size(); ++index) {
    const Setup& setup = study_.setups[index];
    if (!setup.way_to_failure.empty())
      aims.insert({0, {index, setup.way_to_failure, std::nullopt}});
    for (const auto& [block, way] : setup.ways_to) aims.insert({way.size(), {index, way, block}});
  }
  std::set<std::pair<std::size_t, Script>> tried;
  for (auto& [length, aim] : aims) {
    auto& [setup, way, block] = aim;
    if (standing_ == Standing::over || (block && coverage_.contended.contains(*block)) ||
        !tried.emplace(setup, way).second)
      continue;
    if (std::ranges::any_of(way, [&](ScriptedCall made) { return not_made_[made.call]; })) continue;
    Family family = family_of(scripted_level(), scripted_level().widest);
    family.setups = {setup};
    family.calls.set(way.back().call);
    if (const std::optional<CallId> give = study_.repertoire.calls[way.back().call].give)
      family.calls.set(*give);
    family.script.assign(way.begin(), way.end() - 1);
    // A call that fails when it is alone must be reported, whatever is left of the budget.
    Trial trial = explore(family, block ? allowance / 2 : kUnlimitedWork, options, report);
    allowance -= std::min(allowance, trial.work);
    if (trial.result && standing_ < Standing::violated)
      report(outcome_of(family, std::move(*trial.result)));
  }
}

GeneratedChecks::Trial GeneratedChecks::explore(const Family& family, std::uint64_t allowance,
                                                const SearchOptions& options,
                                                const Report& report) {
  const auto start = std::chrono::steady_clock::now();
  Trial trial;
  SearchResult all{.verdict = Verdict::verified};
  BlockCoverage covered;
  for (auto setup = family.setups.begin(); setup != family.setups.end();) {
    if (trial.work >= allowance) break;
    ClientSearch::Findings found =
        search_.search(*setup, bounds_in(family, *setup), options, allowance - trial.work);
    trial.work += found.work;
    trial.search_work += found.search_work;
    budget_ -= std::min(budget_, found.work);
    if (found.is_too_large) break;
    if (found.result.verdict == Verdict::violated) {
      if (!report_finding(family, *setup, found, options, report)) {
        standing_ = Standing::over;
        return trial;
      }
      allowance = std::min(allowance, trial.work + budget_);
      continue;
    }
    covered.reached.merge(found.reached);
    covered.contended.merge(found.contended);
    // The weakest claim stands for all.
    SearchResult& own = found.result;
    own.explored += all.explored;
    own.peak_bytes = std::max(own.peak_bytes, all.peak_bytes);
    if (own.collision_chance) *own.collision_chance += all.collision_chance.value_or(0);
    own.racing_fields.merge(all.racing_fields);
    if (all.weak_race && own.verdict == Verdict::verified) {
      own.weak_race = all.weak_race;
      own.memory_model = all.memory_model;
    }
    all = std::move(own);
    trial.setups = static_cast<std::size_t>(++setup - family.setups.begin());
    if (all.verdict != Verdict::verified) break;
  }
  if (trial.setups == 0) return trial;
  coverage_.reached.merge(covered.reached);
  coverage_.contended.merge(covered.contended);
  trial.result = conclude(*study_.setups.front().program, options, std::move(all)).result;
  trial.result->seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return trial;
}

bool GeneratedChecks::report_finding(const Family& family, std::size_t setup,
                                     const ClientSearch::Findings& found,
                                     const SearchOptions& options, const Report& report) {
  const Repertoire& repertoire = study_.repertoire;
  const std::vector<MadeCall> client =
      search_.smallest_client(setup, bounds_in(family, setup), options, found);
  AuditOutcome outcome{.promise = text_of(family.level.shape)};
  if (std::exchange(standing_, Standing::violated) < Standing::violated)
    budget_ /= kThriftAfterFinding;

  const std::string text =
      scenario_of_client(repertoire, study_.setups[setup].arguments, terms_, client);
  const std::string file = "audit:client.aqs";
  const Scenario scenario = parse_scenario(text, file);
  CheckResult checked =
      check(*bind_scenario(scenario, {.custom = &classes_}), options, {{file, text}});
  Result& result = checked.result;
  result.title = outcome.promise;
  result.client = text;
  if (result.verdict != Verdict::violated) {
    if (result.verdict != Verdict::inconclusive)
      result.stop_reason = "internal error: a client fails, but not as a scenario";
    result.verdict = Verdict::inconclusive;
    result.memory_model.clear();
    outcome.result = std::move(result);
    report(std::move(outcome));
    return false;
  }
  add_advice(result, terms_);

  if (const UserMethod* reporter = loose_reporter(repertoire, client, *result.trace);
      reporter != nullptr && terms_.contract.empty())
    outcome.loose_result = reporter->name;
  const std::string blamed = method_to_blame(*result.trace);
  const bool is_race = std::ranges::any_of(client, &MadeCall::is_raced);
  CallSet& banned = is_race ? not_raced_ : not_made_;
  const CallSet before = banned;
  for (const bool any_will_do : {false, true}) {
    for (const MadeCall& made : client) {
      const UserMethod& method = repertoire.method_of(made.call);
      if (banned != before || (is_race && !made.is_raced) ||
          (method.name != blamed && !any_will_do))
        continue;
      for (const CallId id : repertoire.ids())
        banned[id] = banned[id] || &repertoire.method_of(id) == &method;
    }
  }
  const bool goes_on = terms_.contract.empty() && banned != before && outcome.loose_result.empty();
  if (findings_.emplace(*result.kind, result.trace->culprit.file, result.trace->culprit.line)
          .second) {
    outcome.trace = save_trace(checked, file, text);
    outcome.result = std::move(result);
    report(std::move(outcome));
  }
  return goes_on;
}

}  // namespace aqs::check
