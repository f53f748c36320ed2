#include "scenarios/dumps/analysis/live_threads.hpp"

#include "scenarios/dumps/analysis/frames.hpp"

namespace aqs::check::dumps {
namespace {

std::string_view code_of(const Frame& frame, Nearness nearness) {
  if (nearness == Nearness::method) return frame.method;
  return nearness == Nearness::package ? package_of(frame) : project_of(frame);
}

}  // namespace

LiveThreads::LiveThreads(const Dump& dump, std::span<const ThreadAt> threads)
    : dump_(dump), size_(threads.size()) {
  for (const ThreadAt thread : threads) {
    if (!first_) first_ = thread;
    const auto frames = users_frames(dump.threads[thread]);
    if (frames.empty() && !without_stack_) without_stack_ = thread;
    for (const Nearness nearness : {Nearness::method, Nearness::package, Nearness::project}) {
      for (const Frame* frame : frames) {
        by_code_[static_cast<std::size_t>(nearness)].try_emplace(code_of(*frame, nearness), thread);
      }
    }
  }
}

std::optional<ThreadAt> LiveThreads::near(std::span<const ThreadAt> waiters,
                                          Nearness nearness) const {
  const bool exact = nearness == Nearness::method;
  const auto& by_code = by_code_[static_cast<std::size_t>(nearness)];
  for (const ThreadAt waiter : waiters) {
    // The innermost frame may be a library's wrapper around the synchronizer.
    const auto frames = users_frames(dump_.threads[waiter], exact ? 1 : 3);
    if (frames.empty() && !exact) return first_;
    for (const Frame* frame : frames) {
      const auto found = by_code.find(code_of(*frame, nearness));
      if (found != by_code.end()) return found->second;
    }
  }
  return exact ? std::nullopt : without_stack_;
}

}  // namespace aqs::check::dumps
