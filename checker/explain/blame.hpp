#pragma once

#include <cstdint>

#include "checker/explain/trace_builder.hpp"

namespace aqs::check {

/// Whose hooks may be at fault, where the user supplied some.
enum class Suspects : std::uint8_t {
  none,
  own_hooks,    ///< The last one that the thread ran, or failing that anyone's last write.
  any_release,  ///< The last write by anyone's hook, or failing that the thread's last hook.
};

/// The line to show first for what went wrong in `thread`: the user's, wherever one is in sight.
SourceLine culprit_of(const TraceBuilder& builder, ThreadIndex thread, Suspects suspects);

}  // namespace aqs::check
