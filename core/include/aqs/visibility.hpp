#pragma once

/// Marks what all shared libraries of a process must agree on, even under -fvisibility=hidden: the
/// variables of aqs::process, every type in their template arguments, and exceptions.
#define AQS_PROCESS_WIDE __attribute__((visibility("default")))
