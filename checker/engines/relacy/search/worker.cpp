#include "checker/engines/relacy/search/worker.hpp"

#include <fmt/format.h>

#include <memory>
#include <set>
#include <utility>

#include "checker/engines/relacy/binding/execution.hpp"
#include "checker/engines/relacy/binding/simulation.hpp"
#include "checker/engines/relacy/search/messages.hpp"
#include "checker/engines/relacy/search/search.hpp"

namespace aqs::check::relacy {
namespace {

static_assert(Wake{Move::kTimeout} == Wake::timeout && Wake{Move::kSpuriousWake} == Wake::spurious);

class Worker {
 public:
  Worker(Program& program, const SearchOptions& options, Reductions reductions, int socket)
      : options_(options),
        socket_(socket),
        search_(options.search == RelacySearch::dpor ? make_dpor_search()
                                                     : make_stock_search(options)),
        execution_(program, *search_, reductions,
                   [this](const Op& op, bool wrote) { witness(op, wrote); }) {}

  void serve() {
    if (!take_task()) return;
    simulate(execution_, [this] { return go_on(); });
    if (is_violation(execution_.ending())) report_violation();
  }

 private:
  bool take_task() {
    std::optional<Task> task = receive_task(socket_);
    if (!task) return false;
    task_ = std::move(*task);
    report_ = {};
    may_retry_ = true;
    restart_task();
    return true;
  }

  void restart_task() {
    ops_ = report_.executions = report_.cycles = 0;
    search_->take(task_);
  }

  /// Accounts for the execution that has ended, and prepares the next.
  bool go_on() {
    const Ending ending = execution_.ending();
    if (ending == Ending::refused) return stop(Report::Status::refused, execution_.refusal());
    if (ending == Ending::misspeculated) return stop(Report::Status::misspeculated, "");
    if (ending == Ending::endless) {
      return stop(Report::Status::inconclusive,
                  fmt::format("an execution had not ended after {} operations: a loop keeps "
                              "changing something, so there is no end of executions to run",
                              execution_.log().size()));
    }
    if (search_->diverged()) {
      // Code that runs for the first time can leave different litter on the stack.
      if (std::exchange(may_retry_, false)) return restart_task(), true;
      return stop(Report::Status::inconclusive,
                  "the program did not do the same thing twice under one schedule");
    }

    const bool counts = !search_->was_rehearsal();
    if (counts && ending == Ending::complete) ++report_.executions;
    if (counts && execution_.was_cut_at_cycle()) ++report_.cycles;
    if (counts) ops_ += execution_.log().size() + 1;
    if ((ops_ < task_.ops || task_.runs != 0) && search_->advance()) return true;
    report_.path = search_->path();
    return send_message(socket_, report_) && take_task();
  }

  bool stop(Report::Status status, std::string text) {
    report_.status = status;
    report_.text = std::move(text);
    send_message(socket_, report_);
    return false;
  }

  void report_violation() {
    ++report_.executions;
    for (const LogEntry& entry : execution_.log()) {
      report_.schedule.moves.push_back({entry.thread, entry.choice});
    }
    report_.schedule.cycle_start = execution_.cycle_start();
    search_->repeat();
    stop(Report::Status::violated,
         options_.relacy_history ? simulate_with_history(execution_) : "");
  }

  void witness(const Op& op, bool wrote) {
    using enum ReachedAccess::Outcome;
    if (op.kind == OpKind::outcome) report_.outcomes.emplace_back(op.text);
    if (!options_.coverage || op.ghost != Ghost::no || op.site.line == 0) return;
    const ReachedAccess access{
        op.site.file, static_cast<int>(op.site.line), static_cast<int>(op.site.column),
        op.kind != OpKind::compare_exchange ? performed : (wrote ? swapped : failed)};
    if (covered_.insert(access).second) report_.coverage.push_back(access);
  }

  const SearchOptions& options_;
  int socket_;
  std::unique_ptr<Search> search_;
  Execution execution_;
  std::set<ReachedAccess> covered_;

  Task task_;
  Report report_;
  std::uint64_t ops_ = 0;
  bool may_retry_ = true;
};

}  // namespace

void serve_tasks(Program& program, const SearchOptions& options, Reductions reductions,
                 int socket) {
  try {
    Worker(program, options, reductions, socket).serve();
  } catch (const Refused& refusal) {
    send_message(socket, {.status = Report::Status::refused, .text = refusal.what()});
  } catch (const std::exception& error) {
    send_message(socket, {.status = Report::Status::inconclusive,
                          .text = fmt::format("a worker process failed: {}", error.what())});
  }
}

}  // namespace aqs::check::relacy
