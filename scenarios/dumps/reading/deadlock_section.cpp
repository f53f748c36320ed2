#include "scenarios/dumps/reading/deadlock_section.hpp"

#include <map>
#include <utility>

#include "scenarios/dumps/reading/stack_lines.hpp"
#include "scenarios/dumps/scan.hpp"

namespace aqs::check::dumps {

void DeadlockSections::open() {
  ++sections_;
  section_start_ = entries_.size();
  stacks_.reset();
}

void DeadlockSections::read(std::string_view line) {
  const auto quoted = split_quoted(line);
  const bool names_thread = quoted && quoted->rest.starts_with(':');
  if (line.starts_with("Java stack information")) {
    stacks_ = 0;
  } else if (!stacks_ && names_thread) {
    entries_.push_back({.thread = {.name = std::string(quoted->inside)}, .section = sections_});
  } else if (!stacks_) {
    if (entries_.size() > section_start_) read_wait(line);
  } else if (names_thread) {
    ++*stacks_;
  } else if (*stacks_ > 0 && section_start_ + *stacks_ <= entries_.size() && skip(line, "at ")) {
    Entry& entry = entries_[section_start_ + *stacks_ - 1];
    if (auto frame = parse_frame(line)) entry.thread.add_frame(*frame);
  }
}

void DeadlockSections::read_wait(std::string_view line) {
  Entry& entry = entries_.back();
  DumpedThread& thread = entry.thread;
  if (!thread.blocker && line.starts_with("waiting to lock monitor")) {
    thread.blocker = make_object(until(field(line, "(object "), ","), field(line, ", a "));
    thread.state = State::blocked;
    entry.waits_for_monitor = true;
  } else if (!thread.blocker && skip(line, "waiting for ownable synchronizer")) {
    thread.blocker = make_object(until(line, ","), field(line, "(a "));
    thread.state = State::waiting;
  }
  const auto owner = split_quoted(after(line, "which is held by ").value_or(""));
  if (owner && !thread.blocker_owner) thread.blocker_owner = Mention{std::string(owner->inside)};
}

/// Names repeat, so the owner is the next entry if that has the name, and else the section's first
/// that has it.
void DeadlockSections::link_owners() {
  std::map<std::pair<std::size_t, std::string_view>, std::size_t> first_named;
  for (std::size_t at = 0; at < entries_.size(); ++at) {
    first_named.try_emplace({entries_[at].section, entries_[at].thread.name}, at);
  }
  for (std::size_t at = 0; at < entries_.size(); ++at) {
    Entry& entry = entries_[at];
    if (!entry.thread.blocker || !entry.thread.blocker_owner) continue;
    const std::string& name = entry.thread.blocker_owner->name;
    const auto first = first_named.find({entry.section, name});
    if (first == first_named.end()) continue;
    const bool is_next = at + 1 < entries_.size() && entries_[at + 1].section == entry.section &&
                         entries_[at + 1].thread.name == name;
    entries_[is_next ? at + 1 : first->second].thread.holds.push_back(
        {*entry.thread.blocker, entry.waits_for_monitor});
    entry.thread.blocker_owner.reset();
  }
}

void DeadlockSections::apply_to(Dump& dump) && {
  if (entries_.empty()) return;
  link_owners();
  std::map<std::string, std::size_t> by_name;
  std::multimap<std::pair<std::string, std::string>, std::size_t> by_name_and_blocker;
  for (std::size_t at = 0; at < dump.threads.size(); ++at) {
    const DumpedThread& thread = dump.threads[at];
    by_name.try_emplace(thread.name, at);
    if (thread.blocker) by_name_and_blocker.insert({{thread.name, thread.blocker->id}, at});
  }
  for (Entry& entry : entries_) {
    if (!entry.thread.blocker) continue;
    entry.thread.in_reported_deadlock = true;
    const auto same = by_name_and_blocker.find({entry.thread.name, entry.thread.blocker->id});
    const auto named = by_name.find(entry.thread.name);
    if (named == by_name.end()) {
      dump.threads.push_back(std::move(entry.thread));
      continue;
    }
    // The collector can move an object between the list of threads and the search for deadlocks.
    const bool moved = same == by_name_and_blocker.end();
    DumpedThread& thread = dump.threads[moved ? named->second : same->second];
    if (moved) thread.blocker = entry.thread.blocker;
    thread.in_reported_deadlock = true;
    if (thread.frames.empty()) thread.frames = std::move(entry.thread.frames);
    for (Hold& hold : entry.thread.holds) thread.holds.push_back(std::move(hold));
  }
}

}  // namespace aqs::check::dumps
