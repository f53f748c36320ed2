// The JSON form of a SavedTrace, which docs/reference/formats.md describes.

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <nlohmann/json.hpp>
#include <utility>

#include "checker/driver/saved_trace.hpp"
#include "models/faults/fault.hpp"
#include "reports/results/names.hpp"

namespace aqs::check {
namespace {

using Json = nlohmann::json;

constexpr std::uint64_t kFormat = 1;
constexpr int kMaxDepth = 16;
constexpr std::size_t kMaxBrackets = 500'000;  // Each move has one.
constexpr std::size_t kMaxQuotedBytes = 60;

std::string json_string(std::string_view text, bool ascii_only = false) {
  return Json(text).dump(-1, ' ', ascii_only, Json::error_handler_t::replace);
}

/// A piece of the file, safe to print.
std::string excerpt(std::string_view text) {
  return json_string(text.substr(0, kMaxQuotedBytes), true);
}

/// Refuses, before any memory is spent on it, what is too big to be a trace.
void check_limits(std::string_view json) {
  if (json.size() > kMaxTraceFileBytes) {
    throw BadTraceFile(fmt::format("it is longer than {} MiB", kMaxTraceFileBytes >> 20));
  }
  int depth = 0;
  std::size_t brackets = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < json.size(); ++at) {
    const char byte = json[at];
    if (in_string && byte == '\\') {
      ++at;
    } else if (byte == '"') {
      in_string = !in_string;
    } else if (!in_string && (byte == '[' || byte == '{')) {
      if (++depth > kMaxDepth) throw BadTraceFile("its brackets nest too deeply");
      if (++brackets > kMaxBrackets) {
        throw BadTraceFile(fmt::format("it has more than {} moves", kMaxBrackets));
      }
    } else if (!in_string && (byte == ']' || byte == '}')) {
      depth = std::max(0, depth - 1);
    }
  }
}

/// A JSON object, and the path to it for messages.
class Fields {
 public:
  Fields(const Json& object, std::string path) : object_(object), path_(std::move(path)) {
    if (!object.is_object()) {
      throw BadTraceFile((path_.empty() ? "it" : path_) + " is not a JSON object");
    }
  }

  void allow_only(std::initializer_list<std::string_view> keys) const {
    for (const auto& [key, value] : object_.items()) {
      if (std::ranges::count(keys, key) == 0) reject(excerpt(key), "is no field of a trace");
    }
  }
  [[nodiscard]] bool has(const char* key) const { return object_.contains(key); }

  [[nodiscard]] const Json& get(const char* key, Json::value_t type, const char* what) const {
    if (!has(key)) reject(key, "is missing");
    if (object_[key].type() != type) reject(key, fmt::format("is not {}", what));
    return object_[key];
  }
  [[nodiscard]] Fields object(const char* key) const {
    return {get(key, Json::value_t::object, "an object"), key};
  }
  [[nodiscard]] std::string text(const char* key) const {
    return get(key, Json::value_t::string, "a string");
  }
  [[nodiscard]] std::uint64_t number(const char* key, std::uint64_t end) const {
    const std::uint64_t value = get(key, Json::value_t::number_unsigned, "a whole number");
    if (value >= end) reject(key, fmt::format("is {}, but must be below {}", value, end));
    return value;
  }
  /// What `parse` makes of a string, which names something.
  template <class Parse>
  [[nodiscard]] auto named(const char* key, Parse parse) const {
    const std::string name = text(key);
    const auto value = parse(name);
    if (!value) reject(key, fmt::format("is {}, which this version does not know", excerpt(name)));
    return *value;
  }

 private:
  [[noreturn]] void reject(std::string_view key, std::string_view problem) const {
    throw BadTraceFile(fmt::format("{}{}{} {}", path_, path_.empty() ? "" : ".", key, problem));
  }

  const Json& object_;
  std::string path_;
};

Recording read_recording(const Fields& top) {
  Recording recording;
  for (const Json& item : top.get("moves", Json::value_t::array, "an array")) {
    const Fields move(item, fmt::format("moves[{}]", recording.signatures.size()));
    move.allow_only({"thread", "op", "choice"});
    recording.schedule.moves.push_back(
        {static_cast<ThreadIndex>(move.number("thread", kMaxThreads)),
         static_cast<std::uint8_t>(move.has("choice") ? move.number("choice", UINT8_MAX + 1) : 0)});
    recording.signatures.push_back(move.text("op"));
  }
  if (top.has("cycle_start")) {
    recording.schedule.cycle_start = top.number("cycle_start", recording.signatures.size());
  }
  return recording;
}

SavedTrace read_trace(const Json& document) {
  const Fields top(document, "");
  if (top.has("results") || top.has("findings")) {
    throw BadTraceFile("it is a report; --save-trace writes the file that replays");
  }
  const std::uint64_t format = top.number("format", std::numeric_limits<std::uint64_t>::max());
  if (format != kFormat) {
    throw BadTraceFile(
        fmt::format("it has format {}, and this version reads format {}", format, kFormat));
  }
  top.allow_only({"format", "scenario", "fault", "engine", "kind", "audit", "java", "library",
                  "cycle_start", "moves"});
  const Fields scenario = top.object("scenario");
  scenario.allow_only({"name", "file", "text"});

  SavedTrace trace;
  trace.scenario = scenario.text("name");
  trace.file = scenario.text("file");
  trace.text = scenario.text("text");
  if (top.has("fault")) trace.fault = name_of(top.named("fault", find_fault));
  trace.engine = top.named("engine", parse_engine);
  trace.kind = top.named("kind", parse_kind);
  if (top.has("audit")) {
    const Fields audit = top.object("audit");
    audit.allow_only({"class", "contract", "fair"});
    AuditOrigin& origin = trace.audit.emplace();
    origin.class_name = audit.text("class");
    origin.contract = audit.text("contract");
    origin.fair = audit.get("fair", Json::value_t::boolean, "true or false");
  }
  if (top.has("java")) {
    const Fields java = top.object("java");
    java.allow_only({"main", "carriers", "locks_threads"});
    trace.java = {java.text("main"),
                  static_cast<ThreadIndex>(java.number("carriers", kMaxThreads + 1)),
                  java.get("locks_threads", Json::value_t::boolean, "true or false")};
  }
  if (top.has("library")) trace.library = top.text("library");
  trace.recording = read_recording(top);
  return trace;
}

/// "a.json:3:14: cause", from where the parser stopped.
std::string syntax_error(const Json::parse_error& error, std::string_view json,
                         std::string_view file) {
  const std::string_view read = json.substr(0, std::max<std::size_t>(error.byte, 1) - 1);
  const std::size_t column = read.size() - (read.rfind('\n') + 1) + 1;
  const bool is_empty = json.find_first_not_of(" \t\r\n") == std::string_view::npos;
  return fmt::format("{}:{}:{}: not a saved trace: {}", file, std::ranges::count(read, '\n') + 1,
                     column,
                     is_empty                   ? "it is empty"
                     : error.byte > json.size() ? "it is cut short"
                                                : "it is not valid JSON");
}

}  // namespace

std::string format_saved_trace(const SavedTrace& trace) {
  std::string json = fmt::format(
      "{{\n  \"format\": {},\n  \"scenario\": {{\n    \"name\": {},\n    \"file\": {},\n"
      "    \"text\": {}\n  }},\n",
      kFormat, json_string(trace.scenario), json_string(trace.file), json_string(trace.text));
  const auto add_field = [&](std::string_view key, const std::string& value) {
    json += fmt::format("  \"{}\": {},\n", key, value);
  };
  if (!trace.fault.empty()) add_field("fault", json_string(trace.fault));
  add_field("engine", json_string(name_of(trace.engine)));
  add_field("kind", json_string(name_of(trace.kind)));
  if (const std::optional<AuditOrigin>& audit = trace.audit) {
    add_field("audit", fmt::format(R"({{"class": {}, "contract": {}, "fair": {}}})",
                                   json_string(audit->class_name), json_string(audit->contract),
                                   audit->fair));
  }
  if (const std::optional<JavaOrigin>& java = trace.java) {
    add_field("java",
              fmt::format(R"({{"main": {}, "carriers": {}, "locks_threads": {}}})",
                          json_string(java->main_class), java->carriers, java->locks_threads));
  }
  if (!trace.library.empty()) add_field("library", json_string(trace.library));
  const auto& [moves, cycle_start] = trace.recording.schedule;
  if (cycle_start) add_field("cycle_start", std::to_string(*cycle_start));

  // A move to a line, so that two traces make a readable diff.
  json += "  \"moves\": [";
  for (std::size_t index = 0; index < moves.size(); ++index) {
    const Move move = moves[index];
    json += fmt::format("{}\n    {{\"thread\": {}, \"op\": {}{}}}", index == 0 ? "" : ",",
                        move.thread, json_string(trace.recording.signatures.at(index)),
                        move.choice == 0 ? "" : fmt::format(", \"choice\": {}", move.choice));
  }
  return json + "\n  ]\n}\n";
}

SavedTrace parse_saved_trace(std::string_view json, std::string_view file) {
  try {
    check_limits(json);
    return read_trace(Json::parse(json));
  } catch (const Json::parse_error& error) {
    throw BadTraceFile(syntax_error(error, json, file));
  } catch (const Json::out_of_range&) {
    throw BadTraceFile(fmt::format("{}: not a saved trace: it has an enormous number", file));
  } catch (const BadTraceFile& error) {
    throw BadTraceFile(fmt::format("{}: not a saved trace: {}", file, error.what()));
  }
}

}  // namespace aqs::check
