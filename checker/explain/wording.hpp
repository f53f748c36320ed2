#pragma once

#include <string>
#include <string_view>

#include "checker/explain/heap_snapshot.hpp"

namespace aqs::check {

/// `step`, which `event` is, in words. `before` is the heap that it met, and `slept` says whether
/// its thread had been waiting.
std::string step_text(const Step& step, const Event& event, const HeapSnapshot& before, bool slept);

/// What a thread does when it fails so, such as "breaks the contract".
std::string_view failure_text(Failure failure);
/// What an op does to memory, as a noun: "read", "write", "construction" and so on.
std::string_view access_noun(const Event& event);

/// "enq" for "Ptr aqs::Queue<Layer>::enq(Ptr) [with Layer = ...]".
std::string unqualified_function(std::string_view pretty_name);

}  // namespace aqs::check
