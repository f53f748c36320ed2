#pragma once

// The violations that no single move shows.

#include <optional>
#include <span>
#include <string>

#include "checker/replay/replayer.hpp"

namespace aqs::check {

/// Why the replayer's threads are not hung, if they are not.
std::optional<std::string> why_not_hung(const Replayer& replayer);

/// Why `cycle`, which the replayer has just run, is no livelock, if it is none. Runs it many times.
std::optional<std::string> why_no_livelock(Replayer& replayer, std::span<const Move> cycle);

/// Who sleeps in a refereed call and should not. The complaint has no text if the thread would
/// return on waking for no reason. Finding that out leaves `replayer` further on.
std::optional<Complaint> wrongful_sleep(Replayer& replayer);

}  // namespace aqs::check
