#pragma once

#include <optional>
#include <string>
#include <utility>

#include "reports/results/result.hpp"

namespace aqs::check::samples {

/// Writes a trace step by step, in the order in which it happens.
class TraceWriter {
 public:
  explicit TraceWriter(std::vector<std::string> threads)
      : trace{.threads = std::move(threads)},
        statuses(trace.threads.size(), ThreadStatus::runnable),
        calls_(trace.threads.size()) {}

  TraceWriter& turn(std::size_t thread, std::string reason = "") {
    thread_ = thread;
    reason_ = std::move(reason);
    return *this;
  }
  TraceWriter& call(std::string text, int line, std::optional<std::string> result = {},
                    bool threw = false) {
    calls_[thread_] = trace.calls.size();
    trace.calls.push_back(
        {thread_, std::move(text), {"tests/a.aqs", line}, std::move(result), threw});
    return *this;
  }
  TraceWriter& step(std::string text, std::string function, int line, std::string remark = "") {
    if (text == "parks") statuses[thread_] = ThreadStatus::parked;
    trace.steps.push_back({thread_, calls_[thread_], std::move(text), std::move(remark),
                           std::exchange(reason_, ""), std::move(function),
                           SourceLine{"core/wait_queue.hpp", line, "code();"}, queues, statuses});
    return *this;
  }

  Trace trace;
  std::vector<QueuePicture> queues;
  std::vector<ThreadStatus> statuses;

 private:
  std::vector<std::optional<std::size_t>> calls_;
  std::size_t thread_ = 0;
  std::string reason_;
};

/// Five threads that act and one that does not; a queue with a gap, a skip and a self-link.
inline Trace crowded_hang() {
  TraceWriter writer({"holder", "quitter[0]", "quitter[1]", "waiter", "latecomer", "finally"});
  writer.call("m.lock()", 3, "").step("CAS m.state: 0 → 1", "try_take", 39);
  writer.turn(3, "preempted").call("m.lock()", 5);
  writer.step("read m.state = 1", "try_take", 34, "stale: missed holder's store of 0 at step 1");
  writer.step("CAS head.status: 0 → SIGNAL", "ready_to_park", 108).step("parks", "retry", 209);
  writer.turn(1, "parked").call("m.try_lock_for()", 4, "false").step("times out", "retry", 209);
  writer.turn(2, "preempted").call("m.lock_interruptibly()", 4, "Interrupted", true);
  writer.step("takes its interrupt", "retry", 210);
  writer.turn(4, "finished").call("m.lock()", 6);
  writer.step("CAS node(quitter[0]).next: node(quitter[1]) → node(latecomer)", "cancel", 171);
  writer.queues = {{"m",
                    "0",
                    "",
                    "dummy",
                    "n3",
                    {{"dummy", "0", "", "", "n1"},
                     {"n1", "CANCELLED", "", "dummy", "n1"},
                     {"n2", "SIGNAL", "waiter", "n1", ""},
                     {"n3", "0", "latecomer", "dummy", "", true},
                     {"gone", "0", "", "", ""}}},
                   {"other", "1", "holder"}};
  writer.turn(1, "preempted").step("n1.status: 0 → CANCELLED", "cancel", 160);
  writer.trace.explanation = "waiter sleeps in m.lock() though it could acquire now.";
  writer.trace.culprit = {"tests/a.aqs", 5, "\tthread waiter { m.lock() }"};
  return writer.trace;
}

/// A spin of five rounds, and then a cycle of the same steps.
inline Trace spinning() {
  TraceWriter writer({"spinner"});
  writer.call("m.acquire(1)", 2);
  for (int round = 0; round < 6; ++round) {
    writer.step("read m.state = 1", "try_acquire", 7).step("read m.tail = null", "enqueue", 41);
  }
  writer.trace.cycle_start = 10;
  writer.trace.explanation = "spinner spins for ever.";
  return writer.trace;
}

inline Result result(Verdict verdict, std::optional<Kind> expected = {}) {
  Result result{.scenario = "a", .expected = expected, .verdict = verdict};
  result.memory_model = "sequential consistency";
  result.assumptions = {"no spurious wake-ups"};
  result.explored = 1234567;
  result.seconds = 0.25;
  if (verdict == Verdict::inconclusive) result.stop_reason = "the time limit of 1 s was reached";
  if (verdict == Verdict::violated) {
    result.kind = Kind::lost_wakeup;
    result.trace = crowded_hang();
    result.reproduce = "aqs-check run tests/a.aqs";
  }
  return result;
}

}  // namespace aqs::check::samples
