#pragma once

// Reads the values of options. Each function throws UsageError with what it expected.

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "checker/cli/options.hpp"

namespace aqs::check {

/// In the order of RelacySearch.
inline constexpr std::array<std::string_view, 4> kSearchNames{"dpor", "full", "bounded", "random"};
inline constexpr std::array<std::string_view, 2> kMemoryModelNames{"sc", "rc11"};

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most);
/// Such as "90s", "1.5m", "500ms" or "2h". A bare number is seconds.
std::chrono::duration<double> parse_duration(std::string_view text);
/// Such as "300M" or "1.5GiB", in powers of 1024. A bare number is bytes.
std::uint64_t parse_size(std::string_view text);
/// "I/N".
Shard parse_shard(std::string_view text);
/// Such as "2,true", or "()" for none.
std::vector<Value> parse_arguments(std::string_view text);
/// "TAKE:GIVE".
MethodPair parse_pair(std::string_view text);
/// The position of `text` among `choices`.
std::size_t parse_choice(std::string_view text, std::span<const std::string_view> choices);

}  // namespace aqs::check
