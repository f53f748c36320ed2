#pragma once

// What is peculiar to each text form. A `read_…_header` gives nothing for another form's line.

#include <optional>
#include <string_view>

#include "scenarios/dumps/dump.hpp"

namespace aqs::check::dumps {

/// `"name" #12 daemon prio=5 tid=0x7f nid=0x1a waiting on condition`
std::optional<DumpedThread> read_hotspot_header(std::string_view line);
/// Whether this is one of the threads that HotSpot lists after all of the program's.
bool closes_hotspot_dump(const DumpedThread& thread);

/// `#12 "name" virtual WAITING 2025-01-01T00:00:00Z`
std::optional<DumpedThread> read_dump_to_file_header(std::string_view line);

/// `"name" daemon prio=5 Id=12 WAITING on Type@1f owned by "other" Id=13`
std::optional<DumpedThread> read_thread_info_header(std::string_view line);

/// `"name" - Thread t@12`
std::optional<DumpedThread> read_visualvm_header(std::string_view line);

/// `"name@2197" prio=5 tid=0xc nid=NA waiting`
std::optional<DumpedThread> read_intellij_header(std::string_view line);
/// What follows "waiting for": `other@2198 to release lock on <0x1f> (a Type)`.
void read_intellij_wait(std::string_view text, DumpedThread& thread);

/// Throws InputError if the banner is of a format that is newer than this program.
bool is_native_banner(std::string_view line, std::string_view file);
/// `"name" #12 nid=4711`, with escapes in the name.
std::optional<DumpedThread> read_native_header(std::string_view line);
/// The fields after the object that a thread is parked on.
void read_native_wait(std::string_view text, DumpedThread& thread);
/// A line under "Synchronizers:".
std::optional<Internals> read_native_internals(std::string_view line);

}  // namespace aqs::check::dumps
