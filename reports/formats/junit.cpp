#include "reports/formats/junit.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "reports/results/names.hpp"
#include "reports/results/standing.hpp"
#include "reports/terminal/render.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check {
namespace {

std::string escaped(std::string_view text) {
  std::string xml;
  for (const char byte : printable_lines(text)) {
    switch (byte) {
      case '&': xml += "&amp;"; break;
      case '<': xml += "&lt;"; break;
      case '>': xml += "&gt;"; break;
      case '"': xml += "&quot;"; break;
      default: xml += byte;
    }
  }
  return xml;
}

std::string attribute(std::string_view name, std::string_view value) {
  return fmt::format(" {}=\"{}\"", name, escaped(printable_line(value)));
}

/// An inconclusive result is no `skipped`, which would leave a pipeline green.
std::string body_of(const Result& result) {
  const std::string text = escaped(render_result(result));
  const Standing standing = standing_of(result);
  if (standing == Standing::as_expected) return fmt::format("<system-out>{}</system-out>", text);
  std::string message = remark_on(result);
  if (result.kind && result.trace) message += ": " + result.trace->explanation;
  return fmt::format(
      "<{0}{1}{2}>{3}</{0}>", standing == Standing::unexpected ? "failure" : "error",
      attribute("type", result.kind ? name_of(*result.kind) : name_of(result.verdict)),
      attribute("message", message), text);
}

/// Jenkins fails a build whose report has no case, as that of an empty shard would.
constexpr std::string_view kEmptyCase =
    "    <testcase classname=\"aqs-check\" name=\"nothing to check\" time=\"0.000\">\n"
    "      <skipped message=\"No scenario fell to this run.\"/>\n    </testcase>\n";

}  // namespace

std::string render_junit(std::span<const Result> results) {
  const Tally tally = tally_of(results);
  const std::size_t skipped = results.empty() ? 1 : 0;
  const std::string totals =
      fmt::format(R"(name="aqs-check" tests="{}" failures="{}" errors="{}" time="{:.3f}")",
                  results.size() + skipped, tally.unexpected, tally.inconclusive, tally.seconds);
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n"
      "  <testsuite {0} skipped=\"{1}\">\n",
      totals, skipped);
  if (results.empty()) xml += kEmptyCase;
  // GitLab keeps only one of the cases that share a class and a name, which could hide a failure.
  std::map<std::pair<Engine, std::string>, int> uses;
  for (const Result& result : results) {
    const int use = ++uses[{result.engine, result.scenario}];
    const std::string name =
        use == 1 ? result.scenario : fmt::format("{} ({})", result.scenario, use);
    xml += fmt::format(
        "    <testcase classname=\"aqs-check.{}\"{}{} time=\"{:.3f}\">\n      {}\n    "
        "</testcase>\n",
        name_of(result.engine), attribute("name", name),
        result.file.empty() ? "" : attribute("file", result.file), result.seconds, body_of(result));
  }
  return xml + "  </testsuite>\n</testsuites>\n";
}

}  // namespace aqs::check
