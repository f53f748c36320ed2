#include "scenarios/dumps/words.hpp"

#include <algorithm>

#include "reports/text/printable.hpp"
#include "reports/text/unicode.hpp"
#include "scenarios/dumps/diagnosis.hpp"

namespace aqs::check::dumps {

std::string shown(std::string_view text) {
  constexpr std::size_t kLongest = 240;
  if (text.size() <= kLongest) return printable_line(text);
  std::size_t end = 0;
  while (end < kLongest) end += first_character(text.substr(end)).bytes;
  return printable_line(text.substr(0, end)) + "…";
}

std::string shown_name(std::string_view name) { return '"' + shown(name) + '"'; }

std::string shown_names(std::span<const std::string> names) {
  constexpr std::size_t kMost = 6;
  std::string text;
  for (const std::string& name : names.first(std::min(names.size(), kMost))) {
    text += (text.empty() ? "" : ", ") + shown_name(name);
  }
  if (names.size() > kMost) text += " and " + std::to_string(names.size() - kMost) + " more";
  return text;
}

std::string_view name_of(Form form) {
  switch (form) {
    case Form::hotspot: return "HotSpot";
    case Form::dump_to_file: return "dump_to_file";
    case Form::dump_to_json: return "dump_to_file JSON";
    case Form::thread_info: return "ThreadInfo";
    case Form::visualvm: return "VisualVM";
    case Form::jconsole: return "JConsole";
    case Form::intellij: return "IntelliJ";
    case Form::native: return "aqs";
  }
  return {};
}

std::string_view name_of(Hang kind) {
  switch (kind) {
    case Hang::lock_cycle: return "lock-cycle";
    case Hang::unowned_lock: return "unowned-lock";
    case Hang::leaked_lock: return "leaked-lock";
    case Hang::read_to_write_upgrade: return "read-to-write-upgrade";
    case Hang::readers_behind_writer: return "readers-behind-writer";
    case Hang::unreleased_latch: return "unreleased-latch";
    case Hang::unreleased_semaphore: return "unreleased-semaphore";
    case Hang::unsignalled_condition: return "unsignalled-condition";
    case Hang::incomplete_barrier: return "incomplete-barrier";
    case Hang::endless_wait: return "endless-wait";
  }
  return {};
}

}  // namespace aqs::check::dumps
