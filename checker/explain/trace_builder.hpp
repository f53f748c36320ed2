#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "checker/explain/heap_snapshot.hpp"
#include "checker/explain/sources.hpp"
#include "checker/replay/execution.hpp"
#include "reports/results/trace.hpp"

namespace aqs::check {

/// Makes the steps of a run's trace, which still lacks its explanation and its culprit.
class TraceBuilder {
 public:
  TraceBuilder(const Execution& execution, const SourceTexts& sources,
               std::optional<std::size_t> cycle_start = std::nullopt);

  /// Says that the moves from this one on repeat for ever.
  void mark_cycle(std::size_t first_move);

  /// The step that shows `event`, counting from 1, as in "step 7".
  [[nodiscard]] std::string step_name(EventId event) const;
  [[nodiscard]] const Event& event_of(std::size_t step) const {
    return heap.execution.events[step_events_[step]];
  }
  [[nodiscard]] SourceLine line_at(const CodeSite& site) { return sources_.line_at(site); }
  [[nodiscard]] std::optional<std::size_t> last_step_of(ThreadIndex thread) const;
  /// The call that the thread is in at the end of the run, unless it is a mere statement.
  [[nodiscard]] const Call* call_of(ThreadIndex thread) const;

  Trace trace;
  HeapSnapshot heap;  ///< At the end of the run.

 private:
  struct ThreadCursor {
    std::optional<Call> call;  // It enters the trace with its first step.
    std::optional<std::size_t> call_index;
    bool is_statement = false;
    bool slept = false;
  };

  void find_telling_details(std::optional<std::size_t> cycle_start);
  void follow(EventId id);
  void add_step(EventId id, Action action);
  [[nodiscard]] const AlgorithmStep* algorithm_step_at(const Step& step) const;
  [[nodiscard]] std::string remark_on(const Event& event) const;
  [[nodiscard]] std::string switch_reason(const Event& event) const;

  SourceReader sources_;
  std::vector<ThreadCursor> cursors_;
  std::vector<EventId> step_events_;
  // These get steps, whatever they are.
  std::optional<EventId> cause_of_violation_;
  std::set<EventId> needed_;  // Though they may be minor.
};

}  // namespace aqs::check
