#pragma once

namespace aqs::check {

/// From now on SIGINT and SIGTERM stop the searches and leave the program to write its reports.
/// Another, a second or more later, ends it at once. A closed pipe no longer ends it either.
void stop_searches_on_signals();

}  // namespace aqs::check
