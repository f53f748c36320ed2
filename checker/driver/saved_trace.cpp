#include "checker/driver/saved_trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <span>
#include <utility>
#include <vector>

#include "checker/engines/states/fingerprint.hpp"
#include "models/faults/fault.hpp"
#include "reports/results/version.hpp"

namespace aqs::check {
namespace {

/// For each of the relacy engine's searches, which need not end.
constexpr std::chrono::seconds kRelacyTimeLimit{60};

std::string this_library() {
  std::string text(version());
  for (const EmbeddedFile& source : library_sources()) text += source.text;
  return fmt::format("{:016x}", states::fingerprint_of(std::as_bytes(std::span(text))).low);
}

/// A trace does not say which search found it.
std::vector<SearchOptions> searches_of(Engine engine) {
  std::vector<SearchOptions> searches = {{.memory_model = MemoryModel::rc11}};
  if (engine == Engine::states) return searches;
  for (const auto search : {RelacySearch::dpor, RelacySearch::random, RelacySearch::bounded}) {
    searches.insert(searches.begin(),
                    {.engine = engine, .time_limit = kRelacyTimeLimit, .search = search});
  }
  return searches;
}

/// A schedule to use in place of one that was saved with another library's steps.
std::optional<Recording> replacement_for(const SavedTrace& saved, Program& program) {
  // Java's steps are also those of the JDK and of the stand-ins, which no trace identifies.
  if (saved.library == this_library() && !program.settings().races_are_legal) return std::nullopt;
  if (replay(program, saved.recording).ending != Replay::Ending::misfit) return std::nullopt;
  for (const SearchOptions& search : searches_of(saved.engine)) {
    const CheckResult found = check(program, search);
    if (found.result.kind == saved.kind) return found.recording;
  }
  return std::nullopt;
}

}  // namespace

SavedTrace save_trace(const CheckResult& checked, std::string file, std::string text) {
  const Result& result = checked.result;
  return {.scenario = result.scenario,
          .file = std::move(file),
          .text = std::move(text),
          .fault = result.fault,
          .engine = result.engine,
          .kind = result.kind.value(),
          .library = this_library(),
          .recording = checked.recording};
}

CheckResult replay_saved(Program& program, const SavedTrace& saved, ExplainOptions options) {
  const auto start = std::chrono::steady_clock::now();
  if (!saved.text.empty()) options.sources.try_emplace(saved.file, saved.text);
  const std::optional<Recording> replacement = replacement_for(saved, program);
  Counterexample replayed =
      explain(program, replay(program, replacement.value_or(saved.recording)), options);
  if (replacement) {
    replayed.trace.explanation += fmt::format(
        " The saved schedule fits only another version of {}, so this one comes from a new search.",
        program.settings().races_are_legal ? "the code, the JDK or aqs" : "aqs");
  }

  CheckResult checked{.result = {.scenario = saved.scenario,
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
    const bool is_weak = std::ranges::any_of(replayed.trace.steps, &Step::stale) ||
                         !replayed.trace.stronger_orders.empty();
    result.memory_model = is_weak ? "RC11" : "sequential consistency, and so RC11";
    if (program.settings().races_are_legal) result.memory_model = "sequential consistency";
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
