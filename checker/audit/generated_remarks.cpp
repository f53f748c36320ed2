// The part of GeneratedChecks that says what was explored, what was assumed and what was missed.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "checker/audit/generated_checks.hpp"
#include "checker/explain/sources.hpp"
#include "reports/text/phrases.hpp"

namespace aqs::check {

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
    all.insert(all.end(),
               {"what the class does one call at a time is right",
                "exceptions of one type are alike", "queries about the queue are estimates",
                "a query may see a passing value while another call runs",
                "a waiter may miss a gate that shuts again before it looks"});
  }
  for (const std::string& name : terms_.ignored_results)
    all.push_back(fmt::format("what {} returns does not matter", name));
  all.emplace_back("a call sees the effects of every call that ended before it began");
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
  // A jar has no source to quote, but it has the names of methods.
  for (const CodeBlock& block : study_.repertoire.type.blocks()) {
    for (const CodeSite& site : block.lines) {
      for (CoverageGap& gap : found) {
        if (gap.source.text.empty() && std::cmp_equal(gap.source.line, site.line) &&
            gap.source.file == site.file)
          gap.source.text = fmt::format("(in {})", site.function);
      }
    }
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
    all.push_back(fmt::format("Results that are no integers are not compared: those of {}.",
                              list_of(std::vector(uncompared.begin(), uncompared.end()))));
  }
  if (!too_large_.empty()) {
    all.push_back(
        fmt::format("Too large at this --depth, and not explored: {}.", joined(too_large_, ", ")));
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
