#pragma once

#include <string>
#include <string_view>

namespace aqs::check {

/// How the label of a basic block begins. The second is for one that only an exception leads to, or
/// that ends the program, which no client is expected to reach.
inline constexpr std::string_view kBlockLabel = "aqs_block_";
inline constexpr std::string_view kMishapLabel = "aqs_mishap_";

/// `assembly` with a label after each call that announces a basic block, in the functions that an
/// audit could run.
std::string with_block_labels(std::string_view assembly);

}  // namespace aqs::check
