// Section numbers are those of the OASIS standard, SARIF version 2.1.0.

#include "reports/sarif.hpp"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "reports/names.hpp"
#include "reports/plain_text.hpp"
#include "reports/repository.hpp"
#include "reports/standing.hpp"
#include "reports/version.hpp"

namespace aqs::check {
namespace {

using Json = nlohmann::ordered_json;

constexpr const char* kSchema =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
constexpr const char* kRepositoryBase = "%SRCROOT%";
constexpr const char* kLibraryBase = "AQS";
constexpr std::string_view kInconclusiveRule = "inconclusive";
constexpr std::string_view kMissingRule = "expected-violation-missing";

/// Braces would be placeholders (3.11.5), and "[text](target)" a link (3.11.6).
Json message(std::string_view text) {
  const bool has_link = text.find("](") != std::string_view::npos;
  std::string literal;
  for (const char byte : printable_lines(text)) {
    if (byte == '{' || byte == '}') literal += byte;
    if (has_link && (byte == '[' || byte == ']' || byte == '\\')) literal += '\\';
    literal += byte;
  }
  return {{"text", literal}};
}

std::string uri_of(const std::filesystem::path& path) {
  std::string uri = path.is_absolute() ? "file://" : "";
  for (const char byte : path.generic_string()) {
    const bool unreserved = (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
                            (byte >= '0' && byte <= '9') ||
                            std::string_view("/-._~").find(byte) != std::string_view::npos;
    uri += unreserved ? std::string(1, byte)
                      : fmt::format("%{:02X}", static_cast<unsigned char>(byte));
  }
  return uri;
}

Json rule(std::string_view id, std::string_view meaning) {
  return {{"id", id}, {"shortDescription", message(meaning)}};
}

Json rules() {
  Json all = Json::array();
  for (const Kind kind : kAllKinds) all.push_back(rule(name_of(kind), meaning_of(kind)));
  all.push_back(rule(kInconclusiveRule, "The search was cut short, so nothing is proved."));
  all.push_back(rule(kMissingRule, "The scenario did not show the violation that it expects."));
  return all;
}

class SarifWriter {
 public:
  Json run(std::span<const Result> results) {
    Json entries = Json::array();
    for (const Result& result : results) {
      if (result.kind || standing_of(result) != Standing::as_expected) {
        entries.push_back(entry(result));
      }
    }
    const Json driver = {{"name", "aqs-check"}, {"version", version()}, {"rules", rules()}};
    Json run;
    run["tool"]["driver"] = driver;
    run["originalUriBaseIds"][kRepositoryBase]["uri"] = uri_of(repository_.root() / "");
    run["originalUriBaseIds"][kLibraryBase]["description"] =
        message("The sources and scenarios that are built into aqs-check.");
    run["invocations"][0]["executionSuccessful"] = tally_of(results).inconclusive == 0;
    run["results"] = std::move(entries);
    return run;
  }

 private:
  const Json& artifact(const std::string& file) {
    Json& known = artifacts_[file];
    if (!known.is_null()) return known;
    if (const auto inside = repository_.relative(file)) {
      return known = {{"uri", uri_of(*inside)}, {"uriBaseId", kRepositoryBase}};
    }
    const std::filesystem::path path = repository_.find(file).value_or(file);
    known["uri"] = uri_of(path);
    if (path.is_relative()) known["uriBaseId"] = kLibraryBase;
    return known;
  }

  bool is_in_repository(const SourceLine& source) {
    return !source.file.empty() && artifact(source.file).value("uriBaseId", "") == kRepositoryBase;
  }

  Json location(const SourceLine& source) {
    Json json = Json::object();
    if (source.file.empty()) return json;
    Json& physical = json["physicalLocation"];
    physical["artifactLocation"] = artifact(source.file);
    physical["region"]["startLine"] = std::max(source.line, 1);
    if (!source.text.empty()) physical["region"]["snippet"]["text"] = source.text;
    return json;
  }

  /// The culprit; but a viewer can show only the repository, so if the culprit is outside it, the
  /// last line of the repository that led there.
  SourceLine anchor(const Result& result) {
    SourceLine scenario{result.file.empty() ? result.scenario + ".aqs" : result.file, 1};
    if (!result.trace) return scenario;
    const Trace& trace = *result.trace;
    if (is_in_repository(trace.culprit)) return trace.culprit;
    for (auto step = trace.steps.rbegin(); step != trace.steps.rend(); ++step) {
      if (is_in_repository(step->source)) return step->source;
      if (step->call && is_in_repository(trace.calls.at(*step->call).source)) {
        return trace.calls[*step->call].source;
      }
    }
    return trace.culprit.file.empty() || is_in_repository(scenario) ? scenario : trace.culprit;
  }

  Json flow_location(const SourceLine& source, std::string_view text, bool nested, int order) {
    Json place = location(source);
    place["message"] = message(text);
    return {{"location", std::move(place)},
            {"nestingLevel", nested ? 1 : 0},
            {"executionOrder", order}};
  }

  /// A thread flow needs a location (3.37.6), so a thread that took no step has none.
  Json thread_flows(const Trace& trace) {
    std::map<std::size_t, Json> locations;
    std::vector<bool> begun(trace.calls.size());
    int order = 0;
    for (const Step& step : trace.steps) {
      Json& flow = locations[step.thread];
      if (step.call && !begun.at(*step.call)) {
        begun[*step.call] = true;
        const Call& call = trace.calls[*step.call];
        flow.push_back(flow_location(call.source, call.text, false, ++order));
      }
      const std::string text = step.remark.empty() ? step.text : step.text + "; " + step.remark;
      flow.push_back(flow_location(step.source, text, step.call.has_value(), ++order));
    }
    Json flows = Json::array();
    for (auto& [thread, flow] : locations) {
      const std::string& name = trace.threads.at(thread);
      flows.push_back({{"id", name}, {"message", message(name)}, {"locations", std::move(flow)}});
    }
    return flows;
  }

  Json entry(const Result& result) {
    const Standing standing = standing_of(result);
    const std::string_view rule = result.kind                          ? name_of(*result.kind)
                                  : standing == Standing::inconclusive ? kInconclusiveRule
                                                                       : kMissingRule;
    std::string text = result.scenario;
    if (!result.title.empty()) text += fmt::format(" \"{}\"", result.title);
    text += fmt::format(": {}.", remark_on(result));
    if (result.kind && result.trace) text += ' ' + result.trace->explanation;
    if (!result.reproduce.empty()) text += "\nReproduce: " + result.reproduce;

    Json json = {{"ruleId", rule},
                 {"level", standing == Standing::unexpected     ? "error"
                           : standing == Standing::inconclusive ? "warning"
                                                                : "note"},
                 {"message", message(text)}};
    json["locations"].push_back(location(anchor(result)));
    json["partialFingerprints"]["scenario/v1"] =
        fmt::format("{}/{}/{}", result.scenario, name_of(result.engine), rule);
    // Either every result has this array, or none has (3.27.23).
    json["suppressions"] = Json::array();
    if (standing == Standing::as_expected) {
      json["suppressions"].push_back(
          {{"kind", "inSource"}, {"justification", "The scenario expects this violation."}});
    }
    if (result.kind && result.trace && !result.trace->steps.empty()) {
      json["codeFlows"][0]["threadFlows"] = thread_flows(*result.trace);
    }
    return json;
  }

  Repository repository_;
  std::map<std::string, Json> artifacts_;
};

}  // namespace

std::string render_sarif(std::span<const Result> results) {
  Json log = {{"$schema", kSchema}, {"version", "2.1.0"}};
  log["runs"].push_back(SarifWriter().run(results));
  return log.dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace aqs::check
