#pragma once

#include <span>
#include <string>
#include <string_view>

namespace aqs::check {

/// "; did you mean 'x'?" for the candidate that `word` most resembles, or "" if none is close.
/// Case, '_' and '-' are ignored, so Java's `tryLock` finds `try_lock`.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> candidates);

}  // namespace aqs::check
