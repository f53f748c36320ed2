#include "scenarios/dumps/reading/json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <unordered_set>
#include <utility>

#include "scenarios/dumps/reading/stack_lines.hpp"
#include "scenarios/dumps/reading/text_reader.hpp"
#include "scenarios/dumps/reading/unpaste.hpp"
#include "scenarios/dumps/scan.hpp"
#include "scenarios/input/input_error.hpp"

namespace aqs::check::dumps {
namespace {

using Json = nlohmann::ordered_json;

/// Streams a document as scalars, each with the keys that lead to it. No tree is built, so memory
/// stays small and all that precedes an error is seen.
class Walker : public Json::json_sax_t {
 public:
  /// Whether the document was whole. Text may follow it.
  bool walk(std::string_view text) {
    return Json::sax_parse(text, this, Json::input_format_t::json, /*strict=*/false);
  }
  [[nodiscard]] bool too_deep() const { return keys_.size() > kMaxJsonDepth; }

  bool null() final { return true; }
  bool boolean(bool /*value*/) final { return true; }
  bool number_integer(number_integer_t value) final { return scalar(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) final { return scalar(std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) final { return true; }
  bool string(string_t& value) final { return scalar(value); }
  bool binary(binary_t& /*value*/) final { return true; }
  bool key(string_t& name) final { return keys_.back() = name, true; }
  bool start_object(std::size_t /*size*/) final { return on_object(), enter(); }
  bool start_array(std::size_t /*size*/) final { return enter(); }
  bool end_object() final { return keys_.pop_back(), true; }
  bool end_array() final { return keys_.pop_back(), true; }
  bool parse_error(std::size_t, const std::string&, const Json::exception&) final { return false; }

 protected:
  virtual void on_object() {}
  virtual void on_scalar(const std::string& value) = 0;

  [[nodiscard]] std::size_t depth() const { return keys_.size(); }
  /// The key at `level` on the way to the current value; empty in an array.
  [[nodiscard]] std::string_view key_at(std::size_t level) const {
    return level < keys_.size() ? std::string_view(keys_[level]) : "";
  }

 private:
  bool enter() { return keys_.emplace_back(), !too_deep(); }
  bool scalar(const std::string& value) { return on_scalar(value), true; }

  std::vector<std::string> keys_;
};

class LogRecordWalker final : public Walker {
 public:
  std::optional<std::string> message;

 private:
  void on_scalar(const std::string& value) override {
    for (const std::string_view name : {"log", "message", "msg", "MESSAGE", "textPayload"}) {
      if (depth() == 1 && key_at(0) == name) message = value;
    }
  }
};

/// Walks the value of "threadDump": {"threadContainers": [{"threads": [{…}]}]}.
class DumpWalker final : public Walker {
 public:
  DumpWalker(Dump& dump, std::size_t& threads, Texts& texts)
      : dump_(dump), threads_(threads), texts_(texts) {}

 private:
  static constexpr std::size_t kThreadLevel = 4;

  [[nodiscard]] bool in_threads() const {
    return key_at(0) == "threadContainers" && key_at(2) == "threads";
  }

  std::string_view kept(const std::string& frame) {
    const auto found = frames_.find(frame);
    return found != frames_.end() ? *found : *frames_.insert(texts_.emplace_back(frame)).first;
  }

  void on_object() override {
    if (depth() != kThreadLevel || !in_threads()) return;
    check_thread_count(++threads_, dump_.file);
    dump_.threads.emplace_back();
  }

  void on_scalar(const std::string& value) override {
    if (key_at(0) == "processId") dump_.process_id = value;
    if (!in_threads() || dump_.threads.empty()) return;
    DumpedThread& thread = dump_.threads.back();
    const std::string_view name = key_at(kThreadLevel);
    if (name == "stack") {
      if (auto frame = parse_frame(kept(value))) thread.add_frame(*frame);
    } else if (name == "tid") {
      thread.id = value;
    } else if (name == "name") {
      thread.name = value;
    } else if (name == "state") {
      thread.state = parse_state(value);
    } else if (name == "parkBlocker" && key_at(kThreadLevel + 1) == "owner") {
      thread.blocker_owner = Mention{"", value};
      dump_.shows_lock_owners = true;
    } else if (name == "parkBlocker" || name == "blockedOn" || name == "waitingOn") {
      if (auto object = parse_object(value)) thread.blocker = std::move(object);
    } else if (name == "monitorsOwned") {
      if (auto object = parse_object(value)) thread.holds.push_back({std::move(*object)});
    }
  }

  Dump& dump_;
  std::size_t& threads_;
  Texts& texts_;
  std::unordered_set<std::string_view> frames_;
};

/// Where the value of the next "threadDump" starts.
std::size_t find_dump(std::string_view text, std::size_t from) {
  constexpr std::string_view kKey = "\"threadDump\"";
  for (std::size_t at = text.find(kKey, from); at != kNowhere; at = text.find(kKey, at + 1)) {
    const std::size_t value = text.find_first_not_of(" \t\n:", at + kKey.size());
    if (value != kNowhere && text[value] == '{') return value;
  }
  return kNowhere;
}

}  // namespace

std::vector<Dump> read_json_dumps(std::string_view text, std::string_view file, Texts& texts) {
  std::vector<Dump> dumps;
  std::size_t threads = 0;
  std::size_t previous = 0;
  for (std::size_t start = find_dump(text, 0); start != kNowhere;) {
    const std::size_t next = find_dump(text, start);
    const std::string_view document = text.substr(start, next - start);
    const std::string_view line = after_last(text.substr(previous, start - previous), "\n");
    const std::string_view prefix = line.substr(0, line.rfind("\"threadDump\""));
    const auto quotes = static_cast<std::size_t>(std::ranges::count(prefix, '"'));
    const bool prefixed = prefix.find_first_not_of(" \t{") != kNowhere;

    Dump dump{.file = std::string(file), .form = Form::dump_to_json};
    DumpWalker walker(dump, threads, texts);
    const bool whole =
        prefixed ? walker.walk(cut_json_prefixes(document, quotes)) : walker.walk(document);
    if (walker.too_deep()) {
      throw InputError({dump.file},
                       "is nested too deeply: the limit is " + std::to_string(kMaxJsonDepth));
    }
    dump.extent = whole ? Extent::whole : Extent::cut_short;
    if (!dump.threads.empty()) dumps.push_back(std::move(dump));
    previous = std::exchange(start, next);
  }
  return dumps;
}

std::optional<std::string> log_record_message(std::string_view line) {
  LogRecordWalker walker;
  walker.walk(line);
  return std::move(walker.message);
}

}  // namespace aqs::check::dumps
