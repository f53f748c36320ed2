#include "reports/formats/json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "reports/results/names.hpp"
#include "reports/results/standing.hpp"

namespace aqs::check {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kFormat = 1;

void put_unless_empty(Json& object, const char* key, std::string_view text) {
  if (!text.empty()) object[key] = text;
}

Json name_or_null(const std::string& name) { return name.empty() ? Json() : Json(name); }

void put_source(Json& object, const SourceLine& source) {
  if (source.file.empty()) return;
  object["file"] = source.file;
  object["line"] = source.line;
  put_unless_empty(object, "source", source.text);
}

Json json_of(const QueuePicture& queue) {
  Json nodes = Json::array();
  for (const NodePicture& node : queue.nodes) {
    nodes.push_back({{"name", node.name},
                     {"status", node.status},
                     {"thread", name_or_null(node.thread)},
                     {"prev", name_or_null(node.prev)},
                     {"next", name_or_null(node.next)},
                     {"shared", node.shared}});
  }
  return {{"object", queue.object},
          {"state", queue.state},
          {"owner", name_or_null(queue.owner)},
          {"head", name_or_null(queue.head)},
          {"tail", name_or_null(queue.tail)},
          {"nodes", std::move(nodes)},
          {"algorithm", queue.algorithm}};
}

void put_facts(Json& json, const Step& step) {
  json["action"] = name_of(step.action);
  put_unless_empty(json, "target", step.target);
  put_unless_empty(json, "field", name_of(step.role));
  put_unless_empty(json, "value", step.value);
  if (step.order) json["order"] = name_of(*step.order);
  if (step.stale) json["stale"] = true;
  if (const auto& hook = step.hook) {
    json["hook"] = {
        {"name", name_of(hook->hook)}, {"amount", hook->amount}, {"result", hook->result}};
  }
  if (step.algorithm_step == nullptr) return;
  put_unless_empty(json, "jdk_method", step.algorithm_step->jdk_method);
  put_unless_empty(json, "purpose", step.algorithm_step->purpose);
}

Json json_of_step(const Trace& trace, std::size_t index) {
  const Step& step = trace.steps[index];
  Json json = {{"step", index + 1}, {"thread", trace.threads.at(step.thread)}, {"text", step.text}};
  if (step.call) json["call"] = *step.call;
  put_unless_empty(json, "remark", step.remark);
  put_unless_empty(json, "switch", step.switch_reason);
  put_unless_empty(json, "function", step.function);
  put_source(json, step.source);
  put_facts(json, step);
  if (index == 0 || step.statuses != trace.steps[index - 1].statuses) {
    Json& statuses = json["statuses"] = Json::array();
    for (const ThreadStatus status : step.statuses) statuses.push_back(name_of(status));
  }
  if (index == 0 || step.queues != trace.steps[index - 1].queues) {
    Json& queues = json["queues"] = Json::array();
    for (const QueuePicture& queue : step.queues) queues.push_back(json_of(queue));
  }
  return json;
}

void put_trace(Json& json, const Trace& trace) {
  json["explanation"] = trace.explanation;
  if (trace.is_jdks_fault) json["fault_in"] = "jdk";
  if (!trace.culprit.file.empty()) put_source(json["culprit"], trace.culprit);
  json["threads"] = trace.threads;
  Json calls = Json::array();
  for (const Call& call : trace.calls) {
    Json entry = {{"thread", trace.threads.at(call.thread)}, {"text", call.text}};
    if (call.result) entry["result"] = call.threw ? ending_of(call) : *call.result;
    if (call.threw) entry["threw"] = true;
    if (call.releases) entry["releases"] = true;
    put_source(entry, call.source);
    calls.push_back(std::move(entry));
  }
  json["calls"] = std::move(calls);
  for (const StrongerOrder& change : trace.stronger_orders) {
    Json& entry = json["stronger_orders"].emplace_back();
    entry["order"] = name_of(change.order);
    put_source(entry, change.source);
  }
  if (trace.cycle_start) json["cycle_start"] = *trace.cycle_start + 1;
  Json& steps = json["trace"] = Json::array();
  for (std::size_t index = 0; index < trace.steps.size(); ++index) {
    steps.push_back(json_of_step(trace, index));
  }
}

Json json_of(const ReachedAccess& access) {
  using Outcome = ReachedAccess::Outcome;
  const char* outcome = access.outcome == Outcome::swapped  ? "swapped"
                        : access.outcome == Outcome::failed ? "failed"
                                                            : "performed";
  return {{"file", access.file},
          {"line", access.line},
          {"column", access.column},
          {"outcome", outcome}};
}

Json json_of(const Result& result) {
  Json json = {{"scenario", result.scenario},
               {"engine", name_of(result.engine)},
               {"verdict", name_of(result.verdict)}};
  if (result.kind) json["kind"] = name_of(*result.kind);
  json[std::string(unit_of(result.engine))] = result.explored;
  json["seconds"] = std::round(result.seconds * 1e6) / 1e6;
  json["peak_bytes"] = result.peak_bytes;
  json["as_expected"] = standing_of(result) == Standing::as_expected;
  if (result.expected) json["expected"] = name_of(*result.expected);
  put_unless_empty(json, "title", result.title);
  put_unless_empty(json, "file", result.file);
  put_unless_empty(json, "fault", result.fault);
  put_unless_empty(json, "search", result.search);
  put_unless_empty(json, "reason", result.stop_reason);
  put_unless_empty(json, "memory_model", result.memory_model);
  for (const SourceLine& line : result.weak_race)
    put_source(json["weak_race"].emplace_back(Json::object()), line);
  if (!result.racing_fields.empty()) json["racing_fields"] = result.racing_fields;
  json["assumptions"] = result.assumptions;
  if (result.collision_chance) json["collision_chance"] = *result.collision_chance;
  for (const RankShare& rank : result.ranks) {
    json["ranks"].push_back({{"states", rank.states}, {"bytes_sent", rank.bytes_sent}});
  }
  put_unless_empty(json, "reproduce", result.reproduce);
  put_unless_empty(json, "relacy_history", result.engine_history);
  for (const ReachedAccess& access : result.coverage) json["coverage"].push_back(json_of(access));
  if (result.on_jvm)
    json["on_jvm"] = {{"confirmed", result.on_jvm->confirms}, {"lines", result.on_jvm->lines}};
  put_unless_empty(json, "bounds", result.bounds);
  put_unless_empty(json, "client", result.client);
  put_unless_empty(json, "client_file", result.client_file);
  for (const CoverageGap& gap : result.unreached) {
    Json& entry = json["unreached"].emplace_back();
    entry["extent"] = name_of(gap.extent);
    put_source(entry, gap.source);
  }
  if (!result.notes.empty()) json["notes"] = result.notes;
  if (result.trace && result.verdict == Verdict::violated) put_trace(json, *result.trace);
  return json;
}

}  // namespace

std::string render_json(std::span<const Result> results) {
  Json report = {{"format", kFormat}, {"results", Json::array()}};
  for (const Result& result : results) report["results"].push_back(json_of(result));
  return report.dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace aqs::check
