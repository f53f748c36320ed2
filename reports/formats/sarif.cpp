// Section numbers are those of the OASIS standard, SARIF version 2.1.0.

#include "reports/formats/sarif.hpp"

#include <fmt/format.h>

#include <map>

#include "reports/formats/sarif_places.hpp"
#include "reports/formats/sarif_rules.hpp"
#include "reports/results/names.hpp"
#include "reports/results/standing.hpp"
#include "reports/results/version.hpp"
#include "reports/text/phrases.hpp"
#include "reports/text/printable.hpp"
#include "reports/text/unicode.hpp"

namespace aqs::check {
namespace {

using Json = SarifPlaces::Json;

constexpr const char* kSchema =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
constexpr std::size_t kLongestMessage = 10'000;

/// Braces would be placeholders (3.11.5), and "[text](target)" a link (3.11.6).
Json message(std::string_view text) {
  const bool has_link = text.find("](") != std::string_view::npos;
  std::string literal;
  for (const char byte : printable_lines(text)) {
    if (literal.size() >= kLongestMessage && starts_character(byte))
      return {{"text", literal + "…"}};
    if (byte == '{' || byte == '}') literal += byte;
    if (has_link && (byte == '[' || byte == ']' || byte == '\\')) literal += '\\';
    literal += byte;
  }
  return {{"text", literal}};
}

Json rules() {
  Json all = Json::array();
  for (const SarifRule& rule : sarif_rules()) {
    all.push_back({{"id", rule.id},
                   {"shortDescription", message(rule.summary)},
                   {"fullDescription", message(rule.description)},
                   {"help", message(rule.help)}});
  }
  return all;
}

/// A call or a step, as an entry of a thread flow.
struct FlowEntry {
  std::size_t thread;
  const SourceLine* source;
  std::string text;
  bool nested;
};

/// Each entry needs a place, so one that has none takes that of its call, or else `fallback`.
std::vector<FlowEntry> flow_of(const Trace& trace, const SourceLine& fallback) {
  std::vector<FlowEntry> flow;
  std::vector<bool> begun(trace.calls.size());
  for (const Step& step : trace.steps) {
    const SourceLine* place = &fallback;
    if (step.call) {
      const Call& call = trace.calls.at(*step.call);
      if (!call.source.file.empty()) place = &call.source;
      if (!begun[*step.call]) flow.push_back({step.thread, place, call.text, false});
      begun[*step.call] = true;
    }
    flow.push_back({step.thread, step.source.file.empty() ? place : &step.source,
                    step.remark.empty() ? step.text : step.text + "; " + step.remark,
                    step.call.has_value()});
  }
  return flow;
}

/// Keeps a little of how the flow begins, and mostly how it ends.
void shorten(std::vector<FlowEntry>& flow, std::size_t most) {
  if (flow.size() <= most) return;
  const auto gap = flow.begin() + static_cast<std::ptrdiff_t>(most / 10);
  const std::size_t dropped = flow.size() - most;
  gap->text = fmt::format("{} steps and calls are left out here", with_commas(dropped + 1));
  flow.erase(gap + 1, gap + 1 + static_cast<std::ptrdiff_t>(dropped));
}

class SarifWriter {
 public:
  SarifWriter(std::span<const Result> results, const SarifLimits& limits) : limits_(limits) {
    for (const Result& result : results) {
      if (standing_of(result) != Standing::as_expected) shown_.push_back(&result);
    }
    keep_worst(limits.results);
  }

  /// Gives up the layout first, then steps, and only then results.
  std::string text() {
    for (;;) {
      if (const std::optional<Json> json = log()) {
        for (const int indent : {1, -1}) {
          std::string text = dumped(*json, indent) + '\n';
          if (text.size() <= limits_.bytes || shown_.empty()) return text;
        }
      }
      if (limits_.flow_entries > 0) {
        limits_.flow_entries /= 2;
      } else {
        keep_worst(shown_.size() * 3 / 4);
      }
    }
  }

 private:
  static std::string dumped(const Json& json, int indent) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
  }

  void keep_worst(std::size_t most) {
    if (shown_.size() <= most) return;
    std::vector<const Result*> kept;
    for (const Standing standing : {Standing::unexpected, Standing::inconclusive}) {
      for (const Result* result : shown_) {
        if (standing_of(*result) == standing && kept.size() < most) kept.push_back(result);
      }
    }
    left_out_ += shown_.size() - most;
    shown_ = std::move(kept);
  }

  /// Absent as soon as it is too large.
  std::optional<Json> log() {
    Json entries = Json::array();
    std::size_t bytes = 0;
    for (const Result* result : shown_) {
      entries.push_back(entry(*result));
      bytes += dumped(entries.back(), -1).size();
      if (bytes > limits_.bytes) return std::nullopt;
    }
    // GitHub discards the whole log of an unsuccessful run. A search cut short has its own result.
    Json invocation = {{"executionSuccessful", true}};
    if (left_out_ > 0) {
      invocation["toolExecutionNotifications"].push_back(
          {{"level", "warning"},
           {"message",
            message(fmt::format("This log leaves out {}, to stay within GitHub's limits.",
                                counted(left_out_, "results")))}});
    }
    Json run;
    run["tool"]["driver"] = {{"name", "aqs-check"}, {"version", version()}, {"rules", rules()}};
    run["originalUriBaseIds"] = places_.bases();
    run["columnKind"] = "unicodeCodePoints";
    run["invocations"].push_back(std::move(invocation));
    run["results"] = std::move(entries);
    Json log = {{"$schema", kSchema}, {"version", "2.1.0"}};
    log["runs"].push_back(std::move(run));
    return log;
  }

  /// A thread flow needs a location (3.37.6), so a thread that took no step has none.
  Json thread_flows(const Trace& trace, const SourceLine& anchor) {
    std::vector<FlowEntry> flow = flow_of(trace, anchor);
    shorten(flow, limits_.flow_entries);
    std::map<std::size_t, Json> locations;
    int order = 0;
    for (const FlowEntry& entry : flow) {
      Json place = places_.location(*entry.source);
      place["message"] = message(entry.text);
      locations[entry.thread].push_back({{"location", std::move(place)},
                                         {"nestingLevel", entry.nested ? 1 : 0},
                                         {"executionOrder", ++order}});
    }
    Json flows = Json::array();
    for (auto& [thread, entries] : locations) {
      const std::string& name = trace.threads.at(thread);
      flows.push_back(
          {{"id", name}, {"message", message(name)}, {"locations", std::move(entries)}});
    }
    return flows;
  }

  Json entry(const Result& result) {
    std::string text = result.scenario;
    if (!result.title.empty()) text += fmt::format(" \"{}\"", result.title);
    text += fmt::format(": {}.", remark_on(result));
    if (result.kind && result.trace) text += ' ' + result.trace->explanation;
    if (!result.reproduce.empty()) text += "\nReproduce: " + result.reproduce;

    const SourceLine anchor = places_.anchor(result);
    Json json = {{"ruleId", rule_of(result)},
                 {"level", standing_of(result) == Standing::unexpected ? "error" : "warning"},
                 {"message", message(text)}};
    json["locations"].push_back(places_.location(anchor));
    json["partialFingerprints"]["scenario/v1"] =
        fmt::format("{}/{}/{}", result.scenario, name_of(result.engine), rule_of(result));
    // An empty array says that the result is known not to be suppressed (3.27.23).
    json["suppressions"] = Json::array();
    if (result.kind && result.trace && !result.trace->steps.empty() && limits_.flow_entries > 0) {
      json["codeFlows"][0]["threadFlows"] = thread_flows(*result.trace, anchor);
    }
    return json;
  }

  SarifLimits limits_;
  SarifPlaces places_;
  std::vector<const Result*> shown_;
  std::size_t left_out_ = 0;
};

}  // namespace

std::string render_sarif(std::span<const Result> results, const SarifLimits& limits) {
  return SarifWriter(results, limits).text();
}

}  // namespace aqs::check
