#include "scenarios/dumps/reading/stack_lines.hpp"

#include "reports/text/phrases.hpp"
#include "scenarios/dumps/reading/forms.hpp"
#include "scenarios/dumps/scan.hpp"

namespace aqs::check::dumps {
namespace {

/// A slash before a digit is part of a lambda's class name, as in `Main$$Lambda/0x0800.run`.
std::string_view without_module(std::string_view method) {
  for (int part = 0; part < 2; ++part) {
    const std::size_t slash = method.find('/');
    if (slash == kNowhere || (slash + 1 < method.size() && is_digit(method[slash + 1]))) break;
    method.remove_prefix(slash + 1);
  }
  return method;
}

/// `owned by "name" Id=7`, `owned by "name" t@7`, `owned by: name` or `, owner #7`.
std::optional<Mention> parse_owner(std::string_view text) {
  if (const auto owner = after(text, "owned by")) {
    std::string_view rest = trimmed(*owner);
    if (skip(rest, ":")) return Mention{std::string(rest)};
    const auto quoted = split_quoted(rest);
    if (quoted) rest = quoted->rest;
    for (const std::string_view key : {" Id=", " id=", " t@"}) {
      const std::size_t at = rest.rfind(key);
      if (at == kNowhere) continue;
      return Mention{std::string(quoted ? quoted->inside : rest.substr(0, at)),
                     std::string(leading_digits(rest.substr(at + key.size())))};
    }
    if (quoted) return Mention{std::string(quoted->inside)};
  } else if (const auto id = after(text, ", owner #")) {
    return Mention{"", std::string(leading_digits(*id))};
  }
  return std::nullopt;
}

void read_blocker(std::string_view text, DumpedThread& thread) {
  if (auto object = parse_object(text); object && !thread.blocker)
    thread.blocker = std::move(object);
  if (auto owner = parse_owner(text)) thread.blocker_owner = std::move(owner);
}

bool skip_waiting_words(std::string_view& line) {
  return skip(line, "parking to wait for") || skip(line, "waiting to lock") ||
         skip(line, "waiting to re-lock in wait()") || skip(line, "waiting on") ||
         skip(line, "blocked on");
}

}  // namespace

State parse_state(std::string_view text) {
  if (text.starts_with("RUNNABLE")) return State::runnable;
  if (text.starts_with("BLOCKED")) return State::blocked;
  if (text.starts_with("WAITING")) return State::waiting;
  return text.starts_with("TIMED_WAITING") ? State::timed_waiting : State::unknown;
}

std::optional<Frame> parse_frame(std::string_view text) {
  const std::size_t close = text.rfind(')');
  const std::size_t open = close == kNowhere ? kNowhere : text.rfind('(', close);
  if (open == kNowhere || open == 0) return std::nullopt;
  std::string_view place = text.substr(open + 1, close - open - 1);
  if (contains(until(place, "/"), "@")) place = after_last(place, "/");
  return Frame{without_module(trimmed(text.substr(0, open))), place};
}

Object make_object(std::string_view id, std::string_view type) {
  skip(id, "0x");
  while (id.size() > 1 && id.front() == '0') id.remove_prefix(1);
  return {std::string(id), std::string(until(type, " ),"))};
}

std::optional<Object> parse_object(std::string_view text) {
  skip(text, "lock=");
  const bool bracketed = skip(text, "<");
  const std::string_view word = until(text, " \t>,");
  if (const std::size_t at = word.rfind('@'); at != kNowhere) {
    return make_object(word.substr(at + 1), word.substr(0, at));
  }
  const auto type = after(text, "(a ");
  // A line that was cut inside the type would otherwise name a second object at this address.
  if (!bracketed || !type || !contains(*type, ")")) return std::nullopt;
  return make_object(word, *type);
}

void read_status(std::string_view text, DumpedThread& thread) {
  thread.state = parse_state(text);
  text = trimmed(text.substr(until(text, " ").size()));
  if (skip(text, "on ")) read_blocker(text, thread);
}

void StackReader::read(std::string_view line, DumpedThread& thread) {
  const bool bare_frames = form_ == Form::dump_to_file || form_ == Form::jconsole;
  if (skip(line, "at ")) {
    if (auto frame = parse_frame(line); frame && !in_ownable_list_) thread.add_frame(*frame);
  } else if (skip(line, "java.lang.Thread.State:") || skip(line, "State:")) {
    read_status(line, thread);
  } else if (skip(line, "waiting on the Class initialization monitor for")) {
    thread.blocker = Object{std::string(line), std::string(kClassInitialization)};
    thread.state = State::blocked;
  } else if (skip_waiting_words(line)) {
    read_blocker(line, thread);
    if (form_ == Form::native) read_native_wait(line, thread);
  } else if (skip(line, "waiting for ")) {
    read_intellij_wait(line, thread);
  } else if (line.starts_with("owned by")) {
    read_blocker(line, thread);
  } else if (starts_with_any(line,
                             {"Locked ownable", "Locked synchronizers", "Number of locked"})) {
    in_ownable_list_ = true;
  } else if (skip(line, "locked ") || skip(line, "Locked ") || in_ownable_list_) {
    if (auto held = parse_object(line))
      thread.holds.push_back({std::move(*held), !in_ownable_list_});
  } else if (line == "...") {
    thread.frames_cut = true;
  } else if (auto frame = bare_frames ? parse_frame(line) : std::nullopt) {
    thread.add_frame(*frame);
  }
}

}  // namespace aqs::check::dumps
