#include <charconv>
#include <string>

#include "scenarios/dumps/reading/forms.hpp"
#include "scenarios/dumps/reading/stack_lines.hpp"
#include "scenarios/dumps/scan.hpp"
#include "scenarios/input/input_error.hpp"

namespace aqs::check::dumps {
namespace {

std::optional<std::int64_t> parse_number(std::string_view text, int base = 10) {
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number, base);
  return error == std::errc{} && end == text.end() ? std::optional(number) : std::nullopt;
}

std::string unescaped(std::string_view name) {
  std::string result;
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (name[at] != '\\' || at + 1 == name.size()) {
      result += name[at];
    } else if (const auto byte = parse_number(name.substr(at + 2, 2), 16);
               byte && name[at + 1] == 'x') {
      result += static_cast<char>(*byte);
      at += 3;
    } else {
      result += name[++at];
    }
  }
  return result;
}

std::string without_hash(std::string_view id) { return std::string(after_last(id, "#")); }

}  // namespace

bool is_native_banner(std::string_view line, std::string_view file) {
  if (!skip(line, "Full thread dump aqs (format")) return false;
  const std::string format(leading_digits(line).substr(0, 9));
  if (format == "1" || format.empty()) return true;
  throw InputError({std::string(file)},
                   "is a dump of format " + format + ", and this aqs-check reads only format 1");
}

std::optional<DumpedThread> read_native_header(std::string_view line) {
  const auto quoted = split_quoted(line);
  if (!quoted || !contains_any(quoted->rest, {" #", " nid="})) return std::nullopt;
  const std::string_view tail = quoted->rest;
  return DumpedThread{.name = unescaped(quoted->inside),
                      .id = std::string(field(tail, " #")),
                      .os_id = std::string(field(tail, " nid=")),
                      .system_call = std::string(field(tail, " syscall=")),
                      .dumper = field(tail, " dumper=") == "1"};
}

void read_native_wait(std::string_view text, DumpedThread& thread) {
  thread.wants_shared = field(text, " mode=") == "shared";
  thread.wants_exclusive = field(text, " mode=") == "exclusive";
}

std::optional<Internals> read_native_internals(std::string_view line) {
  auto object = parse_object(line);
  if (!object) return std::nullopt;
  Internals internals{.object = std::move(*object),
                      .fair = field(line, " fair=") == "1",
                      .read_holds = parse_number(field(line, " readers=")),
                      .count = parse_number(field(line, " permits="))};
  if (!internals.count) internals.count = parse_number(field(line, " count="));
  if (const auto owner = field(line, " owner="); !owner.empty() && owner != "unknown")
    internals.owner = without_hash(owner);
  for (std::string_view ids = field(line, " read_holders="); !ids.empty();) {
    internals.read_holders.push_back(without_hash(take_until(ids, ',')));
  }
  return internals;
}

}  // namespace aqs::check::dumps
