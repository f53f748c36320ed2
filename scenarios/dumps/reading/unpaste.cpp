#include "scenarios/dumps/reading/unpaste.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "reports/text/phrases.hpp"
#include "scenarios/dumps/reading/json.hpp"
#include "scenarios/dumps/scan.hpp"

namespace aqs::check::dumps {
namespace {

constexpr std::size_t kLongestPrefix = 1024;
constexpr std::size_t kLinesThatVote = 1000;

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  result.reserve(text.size());
  for (std::size_t at = text.find(from); at != kNowhere; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string without_colours(std::string_view text) {
  std::string result;
  for (std::size_t at = text.find("\x1b["); at != kNowhere; at = text.find("\x1b[")) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789;", at + 2), text.size());
    const bool is_colour = end < text.size() && (text[end] == 'm' || text[end] == 'K');
    result += text.substr(0, is_colour ? at : end);
    text.remove_prefix(is_colour ? end + 1 : end);
  }
  return result.append(text);
}

std::string without_log_records(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view line = take_until(text, '\n');
    const auto message = line.starts_with("{\"") ? log_record_message(line) : std::nullopt;
    result += message ? replaced(*message, "\r", "") : std::string(line);
    if (!message || !message->ends_with('\n')) result += '\n';
  }
  return result;
}

bool starts_frame(std::string_view text) {
  if (!skip(text, "at ") || text.empty() || is_digit(text.front())) return false;
  const std::size_t end = text.substr(0, kLongestPrefix).find_first_of(" (.:/");
  return end != kNowhere && text[end] != ' ';
}

bool starts_numbered_thread(std::string_view text) {
  const std::size_t digits = leading_digits(text.substr(1, kLongestPrefix)).size();
  return digits > 0 && text.substr(1 + digits).starts_with(" \"");
}

bool is_process_id(std::string_view text) {
  return skip(text, "pid=") && text.size() < 12 && leading_digits(text) == text;
}

bool starts_dump_text(std::string_view text) {
  switch (text.front()) {
    case '"': return true;
    case '#': return starts_numbered_thread(text);
    case '<': return text.starts_with("<0x");
    case 'a': return starts_frame(text);
    case 'b': return text.starts_with("blocked on ");
    case 'j': return text.starts_with("java.lang.Thread.State:");
    case 'l': return text.starts_with("locked ");
    case 'o': return text.starts_with("owned by");
    case 'p': return text.starts_with("parking to wait for") || is_process_id(text);
    case 'w': return starts_with_any(text, {"waiting ", "which is held by"});
    case 'E': return text.starts_with("End of thread dump");
    case 'F': return starts_with_any(text, {"Full thread dump", "Found one Java-level"});
    case 'J': return starts_with_any(text, {"JNI global ref", "Java stack information"});
    case 'L': return starts_with_any(text, {"Locked ownable", "Locked synchronizers", "Locked <"});
    case 'N': return starts_with_any(text, {"Name: ", "Number of locked"});
    case 'S': return starts_with_any(text, {"State: ", "Synchronizers:"});
    default: return false;
  }
}

/// What has no opening words: a frame without "at", a bare object, or the mark of dropped frames.
std::string_view unannounced_text(std::string_view line) {
  if (line.ends_with("...")) return "...";
  const std::string_view head = line.ends_with(')') ? line.substr(0, line.rfind('(')) : line;
  const std::string_view word = after_last(head, " \t|]");
  const bool is_frame = contains(word, ".") && (line.ends_with(')') || contains(word, "("));
  if (!is_frame && !contains(word, "@")) return {};
  return line.substr(head.size() - word.size());
}

std::size_t count_quotes(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count(text, '"'));
}

std::string_view after_quotes(std::string_view line, std::size_t quotes) {
  if (quotes == 0 || count_quotes(line) < quotes) return line;
  for (; quotes > 0; --quotes) line.remove_prefix(line.find('"') + 1);
  return line;
}

}  // namespace

std::optional<std::string> unescape_paste(std::string_view text) {
  std::optional<std::string> result;
  const auto current = [&] { return result ? std::string_view(*result) : text; };
  const auto replace = [&](std::string_view from, std::string_view to) {
    if (contains(current(), from)) result = replaced(current(), from, to);
  };
  if (text.starts_with("{\"") || contains(text, "\n{\"")) result = without_log_records(text);
  if (contains(current(), "\x1b[")) result = without_colours(current());
  // Each of these could be part of a thread's name, so it needs a sign that the whole was escaped.
  if (contains_any(current(), {"&lt;0x", "\n&quot;", "&gt; (a "})) {
    for (const auto& [from, to] :
         std::vector<std::pair<const char*, const char*>>{{"<br>", "\n"},
                                                          {"&lt;", "<"},
                                                          {"&gt;", ">"},
                                                          {"&quot;", "\""},
                                                          {"&#34;", "\""},
                                                          {"&#39;", "'"},
                                                          {"&nbsp;", " "},
                                                          {"&amp;", "&"}}) {
      replace(from, to);
    }
  }
  if (contains(current(), "#011at ")) {
    replace("#011", "\t");
    replace("#012", "\n");
  }
  if (contains(current(), "\n“") || current().starts_with("“")) {
    replace("“", "\"");
    replace("”", "\"");
  }
  replace("\u00a0", " ");
  return result;
}

PrefixCutter::PrefixCutter(std::string_view text) {
  // Frames and states have no quotes of their own. They vote, as a sentence may cite one.
  std::vector<std::size_t> counts;
  while (!text.empty() && counts.size() < kLinesThatVote) {
    const std::string_view line = take_until(text, '\n');
    if (contains_any(line, {"State: ", "(Native Method)", ".java:"})) {
      counts.push_back(count_quotes(line));
    }
  }
  std::ranges::sort(counts);
  if (!counts.empty()) prefix_quotes_ = counts[(counts.size() - 1) / 2];
}

std::string_view PrefixCutter::cut(std::string_view line) const {
  line = trimmed(after_quotes(line, prefix_quotes_));
  for (std::size_t at = 0; at < std::min(line.size(), kLongestPrefix); ++at) {
    const bool starts_word = at == 0 || !is_alphanumeric(line[at - 1]);
    if (starts_word && starts_dump_text(line.substr(at))) return line.substr(at);
  }
  return unannounced_text(line);
}

std::string cut_json_prefixes(std::string_view lines, std::size_t prefix_quotes) {
  std::string json(take_until(lines, '\n'));
  while (!lines.empty()) {
    const std::string_view line = trimmed(after_quotes(take_until(lines, '\n'), prefix_quotes));
    const std::string_view last_word = after_last(line, " \t|>");
    if (const std::size_t quote = line.find('"'); quote != kNowhere) {
      json += line.substr(quote);
    } else if (last_word.find_first_not_of("{}[],") == kNowhere || last_word.starts_with("null")) {
      json += last_word;
    }
  }
  return json;
}

}  // namespace aqs::check::dumps
