#pragma once

#include <deque>
#include <list>
#include <optional>

#include "checker/engines/common/budget.hpp"
#include "checker/engines/common/search.hpp"
#include "checker/engines/relacy/binding/thread_code.hpp"
#include "checker/engines/relacy/relacy_engine.hpp"
#include "checker/engines/relacy/search/frontier.hpp"
#include "checker/engines/relacy/search/messages.hpp"
#include "checker/engines/relacy/search/worker_process.hpp"
#include "models/runtime/program.hpp"

namespace aqs::check::relacy {

/// Shares a search among worker processes. A fixed number of tasks is open at a time, and their
/// reports are taken in the order in which they were opened. The tasks, the first violation and the
/// counts are therefore the same for any number of workers, however they are timed.
class Coordinator {
 public:
  Coordinator(Program& program, const SearchOptions& options, const RelacyTuning& tuning);

  /// The verdict is `verified` if no task is left, whatever the search. Throws Refused.
  SearchResult run();

 private:
  struct OpenTask {
    Frontier::Piece piece;
    bool assigned = false;
    std::optional<Report> report;
  };
  struct WorkerSlot {
    explicit WorkerSlot(const std::function<void(int)>& work) : process(work) {}

    WorkerProcess process;
    OpenTask* task = nullptr;
  };

  void start_again();
  void open_tasks();
  void assign_tasks();
  WorkerSlot* idle_hand();
  void collect_reports();
  /// False if the report ends the search.
  bool absorb(Report& report);
  std::optional<std::string> reason_to_stop();

  Program& program_;
  const SearchOptions& options_;
  RelacyTuning tuning_;
  Reductions reductions_;
  Budget budget_;
  double next_budget_check_ = 0;
  Frontier frontier_;
  std::deque<OpenTask> open_;
  std::list<WorkerSlot> workers_;
  std::size_t max_hands_;
  std::uint64_t tasks_done_ = 0;
  std::uint64_t cycles_ = 0;
  SearchResult findings_;
};

}  // namespace aqs::check::relacy
