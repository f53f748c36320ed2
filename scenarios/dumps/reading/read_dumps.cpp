#include <string>
#include <utility>

#include "scenarios/dumps/dump.hpp"
#include "scenarios/dumps/reading/json.hpp"
#include "scenarios/dumps/reading/text_reader.hpp"
#include "scenarios/dumps/reading/unpaste.hpp"
#include "scenarios/dumps/scan.hpp"
#include "scenarios/input/input_error.hpp"

namespace aqs::check::dumps {
namespace {

std::string why_no_dump(std::string_view text) {
  if (text.find_first_not_of(" \t\n") == kNowhere) return "is empty, and so not a thread dump";
  if (contains(text, "3XMTHREADINFO")) {
    return "is an OpenJ9 javacore, which is not a thread dump that can be read; "
           "print the threads with ThreadMXBean.dumpAllThreads(true, true)";
  }
  if (contains(text, ": (state = ")) {
    return "is from jstack -F or jhsdb, whose thread dumps do not say what a thread waits for; "
           "take one with `jstack -l PID`";
  }
  if (contains_any(text, {"Full thread dump", "\"threadDump\""})) {
    return "is a thread dump that is cut short before its first thread";
  }
  return "is not a thread dump: it lists no thread; take one with `jstack -l PID`";
}

}  // namespace

std::vector<Dump> read_dumps(std::string pasted, std::string_view file) {
  if (auto unescaped = unescape_paste(pasted)) pasted = std::move(*unescaped);
  const auto texts = std::make_shared<Texts>();
  const std::string_view text = texts->emplace_back(std::move(pasted));
  std::vector<Dump> dumps = read_json_dumps(text, file, *texts);
  if (dumps.empty() || contains(text, "Full thread dump")) {
    for (Dump& dump : read_text_dumps(text, file)) dumps.push_back(std::move(dump));
  }
  if (dumps.empty()) throw InputError({std::string(file)}, why_no_dump(text));
  for (Dump& dump : dumps) dump.texts = texts;
  return dumps;
}

}  // namespace aqs::check::dumps
