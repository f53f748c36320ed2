#include "checker/audit/generated_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>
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
constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

Breadth wider(Breadth breadth) { return static_cast<Breadth>(static_cast<int>(breadth) + 1); }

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
  const std::uint64_t allowance = budget_ / shares_left_ * share;
  shares_left_ -= share;
  const Report named = [&](AuditOutcome outcome) {
    if (outcome.result) outcome.result->scenario = name_of_step(step);
    if (outcome.trace) outcome.trace->scenario = name_of_step(step);
    report(std::move(outcome));
  };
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

/// Goes from breadth to breadth. The work of one foretells that of the next, roughly.
void GeneratedChecks::run_level(const Level& level, std::uint64_t allowance,
                                const SearchOptions& options, const Report& report) {
  const auto size_at = [&](Breadth breadth) {
    const auto calls = static_cast<double>(calls_of(study_.repertoire, breadth).count());
    const int choices =
        std::min(level.shape.before / 2 + level.shape.racing, level.shape.threads + 1);
    return static_cast<double>(setups_of(study_, breadth)) *
           std::pow(std::max(calls, 1.0), std::max(choices, 2));
  };
  Breadth breadth = level.required.value_or(Breadth::waits_and_wakes);
  while (breadth < level.widest && calls_of(study_.repertoire, breadth).none())
    breadth = wider(breadth);
  std::optional<AuditOutcome> widest;
  for (std::uint64_t limit = level.required && !has_violation_ && !was_cut_short_ ? kUnlimited
                                                                                  : allowance;
       !is_over_; limit = allowance) {
    Family family = family_of(level, breadth);
    Trial trial = explore(family, limit, options, report);
    allowance -= std::min(allowance, trial.work);
    if (!trial.result) break;
    const bool is_verified = trial.result->verdict == Verdict::verified;
    was_cut_short_ |= !is_verified;
    const bool is_whole = trial.setups == family.setups.size();
    family.setups.resize(trial.setups);
    if (is_whole || !widest || !is_verified) widest = outcome_of(family, std::move(*trial.result));
    if (!is_whole) break;
    const Breadth done = breadth;
    const auto fits = [&](Breadth next) {
      return static_cast<double>(trial.search_work) * size_at(next) / size_at(done) <
             static_cast<double>(allowance);
    };
    // The forecast is too rough for a leap past the variants, which matter more than what lies
    // beyond.
    const Breadth furthest =
        done < Breadth::variants ? std::min(level.widest, Breadth::variants) : level.widest;
    while (breadth < level.widest && (size_at(breadth) == size_at(done) || breadth < furthest) &&
           (fits(wider(breadth)) || size_at(wider(breadth)) == size_at(done))) {
      breadth = wider(breadth);
    }
    if (!is_verified || size_at(breadth) == size_at(done)) break;
  }
  if (has_violation_) return;
  report(widest.value_or(
      AuditOutcome{.promise = text_of(level.shape), .remark = "too large at this --depth"}));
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
    if (is_over_ || (block && coverage_.contended.contains(*block)) ||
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
    Trial trial = explore(family, block ? allowance / 2 : kUnlimited, options, report);
    allowance -= std::min(allowance, trial.work);
    if (trial.result && !has_violation_) report(outcome_of(family, std::move(*trial.result)));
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
      is_over_ = !report_finding(family, *setup, found, options, report);
      if (is_over_) return trial;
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
  if (!std::exchange(has_violation_, true)) budget_ /= kThriftAfterFinding;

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
  if (findings_.emplace(*result.kind, result.trace->culprit.file, result.trace->culprit.line)
          .second) {
    outcome.trace = save_trace(checked, file, text);
    outcome.result = std::move(result);
    report(std::move(outcome));
  }
  return terms_.contract.empty() && banned != before;
}

AuditOutcome GeneratedChecks::outcome_of(const Family& family, Result result) const {
  const Repertoire& repertoire = study_.repertoire;
  std::vector<std::string> objects;
  objects.reserve(family.setups.size());
  for (const std::size_t setup : family.setups) {
    objects.push_back(construction_text(repertoire.type, study_.setups[setup].arguments));
  }
  result.title = text_of(family.level.shape);
  if (!family.script.empty()) {
    result.title +=
        fmt::format(", after {} on the way to a line", counted(family.script.size(), "calls"));
  }
  result.bounds =
      fmt::format("on {}, with {}", list_of(objects), text_of(repertoire, family.calls));
  const auto has = [&](auto trait) {
    return std::ranges::any_of(repertoire.ids(), [&](CallId id) {
      return family.calls[id] && repertoire.calls[id].*trait;
    });
  };
  const Shape& shape = family.level.shape;
  if (has(&KnownCall::may_give_up))
    result.bounds += fmt::format("; {} at a time can give up", shape.give_ups);
  if (has(&KnownCall::give)) result.bounds += fmt::format("; up to {} holds a thread", shape.holds);
  std::ranges::copy(assumptions(), std::back_inserter(result.assumptions));
  return {.promise = result.title, .result = std::move(result)};
}

std::vector<std::string> GeneratedChecks::assumptions() const {
  const Repertoire& repertoire = study_.repertoire;
  std::vector<std::string> all = {
      "a waiter may be stuck behind one that cannot proceed, unless only what it holds lets it "
      "through",
      terms_.contract.empty()
          ? "a try or a timed call may fail while a call that can wait is under way"
          : "a try or a timed call may fail while another call is under way"};
  if (terms_.contract.empty()) {
    all.insert(all.end(), {"what the class does one call at a time is right",
                           "queries about the queue are estimates",
                           "a query may see a passing value while another call runs"});
  }
  std::map<std::string, std::set<std::string>> takes;
  for (const CallId id : repertoire.ids()) {
    const KnownCall& call = repertoire.calls[id];
    if (call.give && call.breadth)
      takes[repertoire.method_of(*call.give).name].insert(repertoire.method_of(id).name);
  }
  for (const auto& [give, names] : takes) {
    all.push_back(fmt::format("a thread calls {} only after its own {}", give,
                              joined({names.begin(), names.end()}, " or ")));
  }
  return all;
}

std::vector<CoverageGap> GeneratedChecks::gaps() const {
  const SourceTexts none;
  SourceReader reader(none);
  std::vector<CoverageGap> found = coverage_.gaps(study_.repertoire.type.blocks());
  for (CoverageGap& gap : found) {
    gap.source = reader.line_at(
        {.file = gap.source.file.c_str(), .line = static_cast<std::uint32_t>(gap.source.line)});
  }
  // Compilers put the code that leaves a scope on its closing brace.
  std::erase_if(found, [](const CoverageGap& gap) { return trimmed(gap.source.text) == "}"; });
  return found;
}

std::vector<std::string> GeneratedChecks::notes() const {
  const std::span<const UserMethod> methods = study_.repertoire.type.methods();
  std::vector<std::string> all;
  std::map<std::string, std::vector<std::string>> skipped_since;
  for (const auto& [name, why] : study_.left_out) skipped_since[why].push_back(name);
  all.reserve(skipped_since.size());
  for (const auto& [why, names] : skipped_since) {
    all.push_back(
        fmt::format("{} {} skipped: {}.", list_of(names), names.size() == 1 ? "is" : "are", why));
  }
  std::set<std::string> uncompared;
  for (const KnownCall& call : study_.repertoire.calls) {
    const UserMethod& method = methods[call.method];
    if (call.breadth && method.drops_result) uncompared.insert(method.name);
  }
  if (!uncompared.empty()) {
    all.push_back(fmt::format("Results that are no numbers are not compared: those of {}.",
                              list_of(std::vector(uncompared.begin(), uncompared.end()))));
  }
  const Judge::Allowances allowed = search_.allowances();
  for (const std::size_t method : allowed.passing_values) {
    all.push_back(
        fmt::format("While another call runs, {} can give a result that no serial order explains.",
                    methods[method].name));
  }
  for (const std::size_t method : allowed.stuck_behind) {
    all.push_back(fmt::format(
        "{} can sleep behind a waiter that cannot proceed, though alone it would return.",
        methods[method].name));
  }
  return all;
}

}  // namespace aqs::check
