#include "checker/driver/coverage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <string_view>

#include "checker/driver/access_scanner.hpp"
#include "checker/explain/sources.hpp"

namespace aqs::check {
namespace {

using Outcome = ReachedAccess::Outcome;

constexpr std::string_view kCoreFolder = "core/include";

/// The innermost access around a site.
const SourceAccess* access_at(const std::vector<SourceAccess>& accesses, TextPosition site) {
  const auto innermost = std::find_if(accesses.rbegin(), accesses.rend(), [&](const auto& access) {
    return access.first <= site && site <= access.last;
  });
  return innermost == accesses.rend() ? nullptr : &*innermost;
}

void add_points(const EmbeddedFile& source, const std::set<ReachedAccess>& reached,
                std::vector<CoveragePoint>& points) {
  const std::vector<SourceAccess> accesses = scan_accesses(source.text);
  std::set<std::pair<const SourceAccess*, Outcome>> hits;
  for (const ReachedAccess& site : reached) {
    if (!site.file.ends_with(source.path.substr(kCoreFolder.size()))) continue;
    hits.emplace(access_at(accesses, {site.line, site.column}), site.outcome);
  }

  const SourceTexts none;
  SourceReader reader(none);
  const std::string file(source.path);
  for (const SourceAccess& access : accesses) {
    const CodeSite site{.file = file.c_str(),
                        .line = static_cast<std::uint32_t>(access.first.line)};
    for (const Outcome outcome : {Outcome::performed, Outcome::swapped, Outcome::failed}) {
      if (access.is_compare_and_set == (outcome == Outcome::performed)) continue;
      points.push_back({.source = reader.line_at(site),
                        .function = access.function,
                        .access = access.callee,
                        .outcome = outcome,
                        .reached = hits.contains({&access, outcome})});
    }
  }
}

std::string tally(std::span<const CoveragePoint> points) {
  return fmt::format("{} of {}", std::ranges::count(points, true, &CoveragePoint::reached),
                     points.size());
}

/// Splits `points` into runs with one key, and joins what `format` makes of each.
std::string format_runs(std::span<const CoveragePoint> points, auto key, auto format) {
  std::string text;
  for (auto first = points.begin(); first != points.end();) {
    const auto last = std::find_if(
        first, points.end(), [&](const CoveragePoint& point) { return key(point) != key(*first); });
    text += format(std::span(first, last));
    first = last;
  }
  return text;
}

bool any_reached(std::span<const CoveragePoint> points) {
  return std::ranges::any_of(points, &CoveragePoint::reached);
}

std::string format_function(std::span<const CoveragePoint> points) {
  std::string text = fmt::format("  {}: {}\n", points.front().function, tally(points));
  if (!any_reached(points)) return text;
  for (const CoveragePoint& point : points) {
    if (point.reached) continue;
    const std::string_view what = point.outcome == Outcome::performed ? "ran"
                                  : point.outcome == Outcome::swapped ? "succeeded"
                                                                      : "failed";
    text += fmt::format("    line {}: {} never {}\n", point.source.line, point.access, what);
  }
  return text;
}

std::string format_file(std::span<const CoveragePoint> points) {
  std::string title = fmt::format("{}: {}\n", points.front().source.file, tally(points));
  if (!any_reached(points)) return title;
  return title +
         format_runs(
             points, [](const CoveragePoint& point) { return point.function; }, format_function);
}

}  // namespace

bool is_covered_file(std::string_view file) {
  return file.starts_with("core/include/aqs/queue/") ||
         file.starts_with("core/include/aqs/hooks/") ||
         file.starts_with("core/include/aqs/reclaim/");
}

std::vector<CoveragePoint> core_coverage(const std::set<ReachedAccess>& reached) {
  std::vector<CoveragePoint> points;
  for (const EmbeddedFile& source : library_sources()) {
    if (is_covered_file(source.path)) add_points(source, reached, points);
  }
  return points;
}

std::string format_coverage(const std::vector<CoveragePoint>& points) {
  return fmt::format("coverage: {} shared accesses and CAS outcomes\n", tally(points)) +
         format_runs(
             points, [](const CoveragePoint& point) { return point.source.file; }, format_file);
}

}  // namespace aqs::check
