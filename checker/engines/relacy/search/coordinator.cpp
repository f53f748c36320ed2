#include "checker/engines/relacy/search/coordinator.hpp"

#include <poll.h>

#include <algorithm>
#include <system_error>
#include <utility>
#include <vector>

#include "checker/engines/relacy/search/worker.hpp"

namespace aqs::check::relacy {
namespace {

constexpr std::size_t kOpenTasks = 128;
constexpr int kBudgetPeriodMilliseconds = 20;

/// Past this, the paths through the cycles are far too many for the search to end.
constexpr std::uint64_t kMaxCycles = 5'000;

Reductions reductions_for(const SearchOptions& options) {
  if (!options.reductions) return Reductions::none;
  // Only `full` pays for switches that lead nowhere new.
  return options.search == RelacySearch::full ? Reductions::speculative : Reductions::safe;
}

}  // namespace

Coordinator::Coordinator(Program& program, const SearchOptions& options, const RelacyTuning& tuning)
    : program_(program),
      options_(options),
      tuning_(tuning),
      reductions_(reductions_for(options)),
      budget_(options),
      frontier_(options, tuning.ops_per_task),
      max_hands_(worker_count(options)) {}

SearchResult Coordinator::run() {
  for (open_tasks(); !open_.empty(); open_tasks()) {
    if (tasks_done_ == tuning_.most_tasks) {
      findings_.stop_reason = "the search needs more tasks than it may have";
      break;
    }
    if (OpenTask& oldest = open_.front(); oldest.report) {
      if (oldest.report->status == Report::Status::misspeculated) {
        start_again();
        continue;
      }
      if (!absorb(*oldest.report)) break;
      frontier_.extend(std::move(oldest.piece.claims), std::move(oldest.report->path));
      open_.pop_front();
      ++tasks_done_;
    } else if (std::optional<std::string> reason = reason_to_stop()) {
      findings_.stop_reason = std::move(*reason);
      // A violation that was waiting for its turn is still a violation.
      for (OpenTask& task : open_) {
        if (task.report && !absorb(*task.report)) break;
      }
      break;
    } else {
      assign_tasks();
      collect_reports();
    }
  }
  if (open_.empty()) findings_.verdict = Verdict::verified;
  findings_.peak_bytes = budget_.peak_bytes();
  return std::move(findings_);
}

void Coordinator::start_again() {
  reductions_ = Reductions::safe;
  workers_.clear();
  open_.clear();
  frontier_ = Frontier(options_, tuning_.ops_per_task);
  cycles_ = 0;
  findings_ = {};
}

void Coordinator::open_tasks() {
  while (open_.size() < kOpenTasks) {
    std::optional<Frontier::Piece> piece = frontier_.take();
    if (!piece) return;
    open_.push_back({std::move(*piece)});
  }
}

void Coordinator::assign_tasks() {
  for (OpenTask& task : open_) {
    if (task.report && task.report->status != Report::Status::clean) return;
    if (task.assigned) continue;
    try {
      WorkerSlot* hand = idle_hand();
      if (hand == nullptr) return;
      hand->task = &task;
      task.assigned = true;
      send_message(hand->process.socket(), task.piece.task);  // A dead worker shows when polled.
    } catch (const std::system_error& error) {
      max_hands_ = workers_.size();
      if (workers_.empty()) {
        task.report = {.status = Report::Status::inconclusive,
                       .text = std::string("no worker process could be started: ") + error.what()};
      }
      return;
    }
  }
}

Coordinator::WorkerSlot* Coordinator::idle_hand() {
  const auto idle = std::ranges::find(workers_, nullptr, &WorkerSlot::task);
  if (idle != workers_.end()) return &*idle;
  if (workers_.size() >= max_hands_) return nullptr;
  return &workers_.emplace_back(
      [this](int socket) { serve_tasks(program_, options_, reductions_, socket); });
}

void Coordinator::collect_reports() {
  std::vector<pollfd> sockets;
  sockets.reserve(workers_.size());
  for (const WorkerSlot& hand : workers_) {
    sockets.push_back({.fd = hand.task != nullptr ? hand.process.socket() : -1, .events = POLLIN});
  }
  if (poll(sockets.data(), sockets.size(), kBudgetPeriodMilliseconds) <= 0) return;
  auto socket = sockets.begin();
  for (WorkerSlot& hand : workers_) {
    if ((socket++)->revents == 0) continue;
    std::optional<Report>& report = std::exchange(hand.task, nullptr)->report;
    report = receive_report(hand.process.socket());
    if (!report) {
      report = {.status = Report::Status::inconclusive,
                .text = "a worker process " + hand.process.cause_of_death()};
    }
  }
}

bool Coordinator::absorb(Report& report) {
  findings_.explored += report.executions;
  findings_.outcomes.insert(report.outcomes.begin(), report.outcomes.end());
  findings_.coverage.insert(report.coverage.begin(), report.coverage.end());
  switch (report.status) {
    case Report::Status::misspeculated: return true;
    case Report::Status::clean:
      cycles_ += report.cycles;
      if (cycles_ <= kMaxCycles || !is_exhaustive(options_.search)) return true;
      findings_.stop_reason =
          "threads can keep each other going round in too many ways for a search that remembers no "
          "states";
      break;
    case Report::Status::refused: throw Refused(report.text);
    case Report::Status::inconclusive: findings_.stop_reason = std::move(report.text); break;
    case Report::Status::violated:
      findings_.verdict = Verdict::violated;
      findings_.stop_reason.clear();
      findings_.schedule = std::move(report.schedule);
      findings_.engine_history = std::move(report.text);
      break;
  }
  return false;
}

std::optional<std::string> Coordinator::reason_to_stop() {
  if (budget_.seconds() < next_budget_check_) return std::nullopt;
  next_budget_check_ = budget_.seconds() + kBudgetPeriodMilliseconds / 1000.0;
  std::uint64_t bytes = 0;
  for (const WorkerSlot& hand : workers_) bytes += hand.process.own_bytes();
  return budget_.check(findings_.explored, bytes);
}

}  // namespace aqs::check::relacy
