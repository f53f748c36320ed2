#include "aqs/checker.hpp"

#include <fstream>
#include <mutex>
#include <ostream>
#include <stdexcept>

#include "checker/driver/saved_trace.hpp"
#include "checker/frontends/closure/closure_program.hpp"
#include "reports/terminal/render.hpp"
#include "scenarios/input/text.hpp"

namespace aqs::checker {
namespace {

using aqs::check::CheckResult;
using aqs::check::ClosureProgram;
using aqs::check::OutsideMemory;
using aqs::check::Refused;

/// One runtime is current in a process at a time.
std::mutex one_at_a_time;

aqs::check::SearchOptions search_options(const Options& options, Engine engine) {
  return {.engine = engine,
          .memory_model = options.memory_model,
          .jobs = options.jobs,
          .time_limit = options.time_limit,
          .memory_limit = options.memory_limit,
          .search = options.search,
          .bound = options.bound,
          .runs = options.runs,
          .seed = options.seed};
}

CheckResult unchecked(Engine engine, const Refused& refusal) {
  return {.result = {.engine = engine,
                     .stop_reason = std::string("cannot be checked: ") + refusal.what()}};
}

Result result_of(CheckResult checked) {
  aqs::check::Result& result = checked.result;
  result.scenario = "test";
  result.assumptions.emplace_back(
      "the test is deterministic, and changes no memory that it did not make");
  result.assumptions.emplace_back(
      "nothing depends on where new puts an object, or on an address being used again");
  result.assumptions.emplace_back(
      "its threads share only checked variables, and use no std::atomic, std::mutex or "
      "std::thread");
  return {.verdict = result.verdict,
          .kind = result.kind,
          .explored = result.explored,
          .report = render_result(result),
          .schedule = result.kind ? format_saved_trace(save_trace(checked, "", "")) : "",
          .memory_model = result.memory_model};
}

/// The states engine runs each thread alone and in this process, so only it can tell whether they
/// share anything unchecked. It goes first even where the other engine is asked for.
[[gnu::noinline]] CheckResult search_below(aqs::check::Address frame, const detail::Test& test,
                                           const Options& options) {
  OutsideMemory outside(test.captures, frame);
  ClosureProgram watched(test.run, options, options.allow_outside_writes ? nullptr : &outside);
  aqs::check::SearchOptions first = search_options(options, Engine::states);
  // A search that promises no exhaustion is not held up by one that does.
  const bool samples = options.engine == Engine::relacy &&
                       (options.search == Search::bounded || options.search == Search::random);
  if (samples) first.time_limit = std::chrono::seconds(1);
  CheckResult checked = aqs::check::check(watched, first);
  // What the states engine finds, C++ allows.
  if (options.engine == Engine::states || checked.result.verdict == Verdict::violated) {
    return checked;
  }
  if (checked.result.verdict == Verdict::inconclusive && !samples) return checked;
  ClosureProgram program(test.run, options, nullptr);
  return aqs::check::check(program, search_options(options, Engine::relacy));
}

}  // namespace

Result detail::search(const Test& test, const Options& options) {
  const std::lock_guard guard(one_at_a_time);
  try {
    const auto frame = reinterpret_cast<aqs::check::Address>(__builtin_frame_address(0));
    return result_of(search_below(frame, test, options));
  } catch (const Refused& refusal) {
    return result_of(unchecked(options.engine, refusal));
  }
}

Result detail::replay(const Test& test, const std::filesystem::path& trace,
                      const Options& options) {
  const aqs::check::SavedTrace saved =
      aqs::check::parse_saved_trace(aqs::check::read_input(trace), trace.string());
  if (!saved.text.empty()) {
    throw std::runtime_error(trace.string() + " is a scenario's trace: use 'aqs-check replay'");
  }
  const std::lock_guard guard(one_at_a_time);
  ClosureProgram program(test.run, options, nullptr);
  try {
    return result_of(replay_saved(program, saved));
  } catch (const Refused& refusal) {
    return result_of(unchecked(saved.engine, refusal));
  }
}

void Result::save_trace(const std::filesystem::path& file) const {
  if (schedule.empty()) throw std::runtime_error("only a violation has a trace to save");
  if (!(std::ofstream(file) << schedule).flush()) {
    throw std::runtime_error("cannot write " + file.string());
  }
}

std::ostream& operator<<(std::ostream& out, const Result& result) { return out << result.report; }

}  // namespace aqs::checker
