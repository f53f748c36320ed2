#pragma once

// Runs the interpreter as a checked thread. Between two ops the thread's packed state is in its
// heap, and nothing of the interpreter's is on its stack, so equal Java states look equal to an
// engine.

#include <span>

#include "checker/frontends/jvm/machine/interpreter.hpp"
#include "models/runtime/thread_heap.hpp"

namespace aqs::check::jvm {

/// How a call ended.
struct Ending {
  std::int64_t value = 0;
  const Class* exception = nullptr;
  std::string_view description{};
  CodeSite origin{};
};

/// The process's heap is active while one of these lives, in place of the thread's.
class OwnHeapScope {
 public:
  OwnHeapScope();
  OwnHeapScope(const OwnHeapScope&) = delete;
  OwnHeapScope& operator=(const OwnHeapScope&) = delete;
  ~OwnHeapScope();

 private:
  ThreadHeap* threads_;
};

/// Goes on from a packed state that has a call under way.
Ending resume(Interpreter& machine, std::span<const Word> state);
/// The arguments are numbers or initial objects.
Ending call(Interpreter& machine, Method& method, std::span<const Datum> arguments);
/// Called by our core, in the middle of a call, for a hook of the synchronizer that called it.
std::int64_t call_hook(Hook hook, std::int64_t amount);

}  // namespace aqs::check::jvm
