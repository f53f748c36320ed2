#pragma once

#include <string>
#include <string_view>

#include "checker/explain/heap_snapshot.hpp"

namespace aqs::check {

/// What `event` did, as a step of a trace; empty if it is not worth one. `before` is the heap
/// that it met, and `slept` says whether its thread had been waiting.
std::string step_text(const Event& event, const HeapSnapshot& before, bool slept);

/// The same for any access to a cell by the code under test, however minor.
std::string access_text(const Event& event, const HeapSnapshot& heap);

/// "enq" for "Ptr aqs::Queue<Layer>::enq(Ptr) [with Layer = ...]".
std::string unqualified_function(std::string_view pretty_name);

/// What an op does to memory, as a noun: "read", "write", "construction" and so on.
std::string_view access_noun(const Event& event);
/// The cell or the node that an op makes, uses or ends.
std::string memory_name(const Event& event, const HeapSnapshot& heap);

}  // namespace aqs::check
