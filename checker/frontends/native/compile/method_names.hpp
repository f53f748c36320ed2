#pragma once

#include <set>
#include <string>
#include <string_view>

namespace aqs::check {

/// Whether `word` could name a method.
bool is_method_name(std::string_view word);

/// The names of the functions that the user's files seem to declare, and some other words.
/// `preprocessed` is the compiler's output for -E, and `kit` the folder of our own headers.
std::set<std::string> declared_names(std::string_view preprocessed, std::string_view kit,
                                     std::string_view class_name);

}  // namespace aqs::check
