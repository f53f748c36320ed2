#pragma once

namespace aqs::check {

/// From now on SIGINT and SIGTERM stop the searches and leave the program to write its reports.
/// Another, a second or more later, ends it at once.
void stop_searches_on_signals();

/// From now on a closed pipe or a limit on files' size fails the write, and raises no signal.
void outlive_failed_writes();

}  // namespace aqs::check
