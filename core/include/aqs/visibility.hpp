#pragma once

/// Marks what the shared libraries of a process should merge, even under -fvisibility=hidden: the
/// variables of aqs::process, the types in their template arguments, and exceptions.
#define AQS_PROCESS_WIDE __attribute__((visibility("default")))
