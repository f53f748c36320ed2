#pragma once

// How enumerations are spelled in scenario files, on the command line and in every report.

#include <array>
#include <optional>
#include <string_view>

#include "reports/results/result.hpp"

namespace aqs::check {

inline constexpr std::array kAllKinds{Kind::lost_wakeup, Kind::deadlock,  Kind::livelock,
                                      Kind::contract,    Kind::invariant, Kind::assertion,
                                      Kind::exception,   Kind::data_race, Kind::memory};

std::string_view name_of(Kind kind);
std::string_view name_of(Verdict verdict);
std::string_view name_of(Engine engine);
std::string_view name_of(ThreadStatus status);
std::string_view name_of(Action action);
std::string_view name_of(Hook hook);
std::string_view name_of(std::memory_order order);
std::string_view name_of(CoverageGap::Extent extent);
/// Empty for a role that is no part of a queue's picture.
std::string_view name_of(FieldRole role);

std::optional<Kind> parse_kind(std::string_view name);
std::optional<Engine> parse_engine(std::string_view name);

/// How a call ended: "returns", "returns 3" or "throws: why". It must have ended.
std::string ending_of(const Call& call);

/// One sentence that defines the kind.
std::string_view meaning_of(Kind kind);

/// What Result::explored counts: "states" or "executions".
std::string_view unit_of(Engine engine);

}  // namespace aqs::check
