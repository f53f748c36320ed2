#include <string>

#include "reports/text/phrases.hpp"
#include "scenarios/dumps/reading/forms.hpp"
#include "scenarios/dumps/reading/stack_lines.hpp"
#include "scenarios/dumps/scan.hpp"

namespace aqs::check::dumps {
namespace {

/// Before Java 6 there is no line for the state, and pastes sometimes lose it.
State state_in_hotspot_header(std::string_view tail) {
  return contains(tail, "waiting for monitor entry") ? State::blocked : State::unknown;
}

/// Moves the number of IntelliJ's `name@number` out of the name.
Mention split_intellij_name(std::string_view name) {
  const std::string_view id = after_last(name, "@");
  if (id.size() == name.size() || id.empty() || leading_digits(id) != id)
    return {std::string(name)};
  return {std::string(name.substr(0, name.size() - id.size() - 1)), std::string(id)};
}

}  // namespace

std::optional<DumpedThread> read_hotspot_header(std::string_view line) {
  const auto quoted = split_quoted(line);
  if (!quoted) return std::nullopt;
  const std::string_view tail = quoted->rest;
  if (!contains_any(tail, {" tid=", " nid=", " prio=", " os_prio="}) || contains(tail, " Id=")) {
    return std::nullopt;
  }
  const std::string_view number = leading_digits(field(tail, " #"));
  return DumpedThread{.name = std::string(quoted->inside),
                      .id = std::string(number.empty() ? field(tail, " tid=") : number),
                      .os_id = std::string(field(tail, " nid=")),
                      .cpu_time = std::string(field(tail, " cpu=")),
                      .state = state_in_hotspot_header(tail),
                      .daemon = contains(tail, " daemon ")};
}

bool closes_hotspot_dump(const DumpedThread& thread) {
  return thread.name == "VM Thread" || thread.name == "VM Periodic Task Thread";
}

std::optional<DumpedThread> read_dump_to_file_header(std::string_view line) {
  if (!skip(line, "#")) return std::nullopt;
  const std::string_view id = leading_digits(line);
  const auto quoted = split_quoted(trimmed(line.substr(id.size())));
  if (id.empty() || !quoted) return std::nullopt;
  std::string_view tail = trimmed(quoted->rest);
  skip(tail, "virtual");
  const State state = parse_state(tail);
  if (state == State::unknown && !tail.empty()) return std::nullopt;
  return DumpedThread{.name = std::string(quoted->inside), .id = std::string(id), .state = state};
}

std::optional<DumpedThread> read_thread_info_header(std::string_view line) {
  if (!line.starts_with('"')) return std::nullopt;
  // The owner's name is quoted too, so the name ends at the first quote that the fields follow.
  for (std::size_t close = line.find('"', 1); close != kNowhere;
       close = line.find('"', close + 1)) {
    std::string_view tail = line.substr(close + 1);
    if (!skip(tail, " ")) continue;
    const bool daemon = skip(tail, "daemon ");
    if (skip(tail, "prio=")) skip(tail, leading_digits(tail));
    if (!skip(tail, "Id=") && !skip(tail, "id=")) continue;
    DumpedThread thread{.name = std::string(line.substr(1, close - 1)),
                        .id = std::string(leading_digits(tail)),
                        .daemon = daemon};
    // Frameworks that print a ThreadInfo themselves put more fields before the state.
    while (!tail.empty() && parse_state(tail) == State::unknown) {
      if (!skip(tail, "state=")) take_until(tail, ' ');
    }
    read_status(tail, thread);
    return thread;
  }
  return std::nullopt;
}

std::optional<DumpedThread> read_visualvm_header(std::string_view line) {
  const auto quoted = split_quoted(line);
  const std::string_view id = quoted ? field(quoted->rest, " Thread t@") : "";
  if (id.empty()) return std::nullopt;
  return DumpedThread{.name = std::string(quoted->inside), .id = std::string(leading_digits(id))};
}

std::optional<DumpedThread> read_intellij_header(std::string_view line) {
  auto thread = read_hotspot_header(line);
  if (!thread || thread->os_id != "NA") return std::nullopt;
  Mention parts = split_intellij_name(thread->name);
  thread->name = std::move(parts.name);
  if (!parts.id.empty()) thread->id = std::move(parts.id);
  thread->os_id.clear();
  return thread;
}

void read_intellij_wait(std::string_view text, DumpedThread& thread) {
  constexpr std::string_view kMiddle = " to release lock on ";
  const std::size_t middle = text.rfind(kMiddle);
  if (middle == kNowhere) return;
  thread.blocker_owner = split_intellij_name(text.substr(0, middle));
  std::string_view object = text.substr(middle + kMiddle.size());
  if (skip(object, "instance of")) {
    thread.blocker = make_object(until(field(object, "id="), ")"), until(object, "("));
  } else {
    thread.blocker = parse_object(object);
  }
}

}  // namespace aqs::check::dumps
