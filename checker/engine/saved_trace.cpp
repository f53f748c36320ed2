#include "checker/engine/saved_trace.hpp"

#include <chrono>
#include <utility>

namespace aqs::check {

SavedTrace save_trace(const Checked& checked, std::string file, std::string text) {
  const Result& result = checked.result;
  return {.scenario = result.scenario,
          .file = std::move(file),
          .text = std::move(text),
          .fault = result.fault,
          .engine = result.engine,
          .kind = result.kind.value(),
          .recording = checked.recording};
}

Checked replay_saved(Program& program, const SavedTrace& saved, ReplayOptions options) {
  const auto start = std::chrono::steady_clock::now();
  if (!saved.text.empty()) options.sources.try_emplace(saved.file, saved.text);
  Replay replayed = replay(program, saved.recording, options);

  Checked checked{.result = {.scenario = saved.scenario,
                             .fault = std::string(name_of(program.settings().fault)),
                             .engine = saved.engine,
                             .memory_model = saved.engine == Engine::states
                                                 ? "sequential consistency"
                                                 : "C++ memory orders",
                             .assumptions = assumptions_of(program),
                             .explored = 1}};
  Result& result = checked.result;
  result.assumptions.insert(result.assumptions.begin(), "one saved schedule");
  if (replayed.kind) {
    result.verdict = Verdict::violated;
    result.kind = replayed.kind;
    result.trace = std::move(replayed.trace);
    checked.recording = std::move(replayed.recording);
  } else {
    result.stop_reason = "the schedule no longer fits " + replayed.misfit;
  }
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return checked;
}

}  // namespace aqs::check
