#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "checker/driver/access_scanner.hpp"
#include "checker/driver/coverage.hpp"
#include "checker/driver/tests/check_text.hpp"

namespace aqs::check {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;
using testing::Not;

constexpr std::string_view kLockers = "lock m\nthread t[2] { m.lock(); m.unlock() }\n";

Trace trace_of(std::string_view text) { return check_text(text).result.trace.value(); }
std::string explanation_of(std::string_view name) {
  return trace_of(find_in_catalogue(name)->text).explanation;
}

TEST(Check, AnUnconfirmedCounterexampleIsNeitherAViolationNorAPass) {
  const SearchResult made_up{.verdict = Verdict::violated, .schedule = {.moves = {{0}, {1}}}};
  const Result result = conclude(*program_of(kLockers), {}, made_up).result;
  EXPECT_EQ(result.verdict, Verdict::inconclusive);
  EXPECT_THAT(result.stop_reason, HasSubstr("internal error"));
  EXPECT_EQ(result.kind, std::nullopt);
}

TEST(Check, StatesWhatItAssumed) {
  EXPECT_THAT(check_text(kLockers).result.assumptions, Contains("no spurious wake-ups"));
  EXPECT_THAT(assumptions_of(*program_of("spurious; reclaim; staged thread t { }")),
              ElementsAre(HasSubstr("spuriously"), HasSubstr("real node"), HasSubstr("staged")));
}

TEST(Trace, ALostWakeUpEndsWithTheQueueAndTheSleepersLine) {
  const Trace trace = trace_of(
      "lock m; fault park-without-retry\n"
      "staged thread holder { m.lock(); race; m.unlock() }\n"
      "thread waiter { m.lock() }\n");
  EXPECT_EQ(trace.explanation,
            "waiter sleeps in m.lock() though it could acquire now (m.state is 0): head.status is "
            "SIGNAL, but no thread is left to act on that.");
  EXPECT_EQ(trace.culprit, (SourceLine{"test.aqs", 3, "thread waiter { m.lock() }"}));
  EXPECT_THAT(trace.steps, Contains(Field(&Step::text, "CAS head.status: 0 → SIGNAL")));

  const Step& last = trace.steps.back();
  EXPECT_EQ(last.text, "parks");
  EXPECT_THAT(last.source.text, HasSubstr("park"));
  EXPECT_EQ(trace.calls.at(last.call.value()).result, std::nullopt);
  EXPECT_THAT(last.statuses, ElementsAre(ThreadStatus::finished, ThreadStatus::parked));
  const QueuePicture queue{
      .object = "m",
      .state = "0",
      .head = "dummy",
      .tail = "node(waiter)",
      .nodes = {{.name = "dummy", .status = "SIGNAL", .next = "node(waiter)"},
                {.name = "node(waiter)", .status = "0", .thread = "waiter", .prev = "dummy"}},
      .algorithm = "jdk8"};
  EXPECT_THAT(last.queues, ElementsAre(queue));
}

TEST(Trace, ADeadlockSaysWhoWaitsForWhom) {
  EXPECT_EQ(explanation_of("lock-order"),
            "The waits form a cycle: forward waits in b.lock() for b, held by backward; backward "
            "waits in a.lock() for a, held by forward.");
  EXPECT_THAT(explanation_of("writer-in-the-middle"), HasSubstr("behind writer; writer waits"));
  EXPECT_THAT(explanation_of("read-to-write-upgrade"), HasSubstr("held by itself"));
  EXPECT_THAT(explanation_of("one-signal-two-consumers"), HasSubstr("for a signal"));
  EXPECT_EQ(trace_of("lock m; staged thread a { m.lock() }; thread b { m.lock() }").explanation,
            "b waits in m.lock() for m, held by a (ended).");
}

TEST(Trace, ASleeperBehindAnAbandonedNodeHasLostItsWakeUpOnlyIfTheLockIsFree) {
  const auto kind_when = [](const std::string& afterwards) {
    return check_text(
               "throwing_lock t; fault hook-throw-no-cancel\n"
               "staged thread holder { t.lock(); race; t.unlock() }\n"
               "staged thread victim { try { t.lock_and_throw() } catch { " +
               afterwards +
               " } }\n"
               "staged thread waiter { t.lock(); t.unlock() }\n")
        .result.kind;
  };
  EXPECT_EQ(kind_when(""), Kind::lost_wakeup);
  EXPECT_EQ(kind_when("t.lock()"), Kind::deadlock);
}

TEST(Coverage, ScansCallsButNotDeclarationsOrForwarders) {
  const std::vector<SourceAccess> accesses = scan_accesses(R"cpp(
    class Queue {
      int state(Site site = {}) const { return state_.load(site); }  // tail_.load()
      void wake() {
        if (compare_and_set<Layer>(word_, 0, 1)) Layer::unpark(nodes[0]->thread.load());
      }
    };
  )cpp");
  std::vector<std::string> found;
  found.reserve(accesses.size());
  for (const SourceAccess& access : accesses)
    found.push_back(access.function + " " + access.callee);
  EXPECT_THAT(found, ElementsAre("wake compare_and_set", "wake nodes[0]->thread.load"));
}

std::set<ReachedAccess> reached_by(std::string_view text) {
  return check_text(text, {.coverage = true}).result.coverage;
}

TEST(Coverage, TellsWhetherTheBackwardScanWasTaken) {
  const auto scans = [](std::string_view text) {
    return std::ranges::any_of(core_coverage(reached_by(text)), [](const CoveragePoint& point) {
      return point.reached && point.function == "first_waiter_after" &&
             point.access == "tail_.load";
    });
  };
  EXPECT_FALSE(scans("lock m; thread t { m.lock(); m.unlock() }"));
  EXPECT_TRUE(scans(find_in_catalogue("backward-scan-staged")->text));
}

TEST(Coverage, CountsEachOutcomeOfACompareAndSet) {
  const std::string never_fails = "compare_and_set_state never failed";
  EXPECT_THAT(format_coverage(core_coverage(reached_by("lock m; thread t { m.lock() }"))),
              HasSubstr(never_fails));
  EXPECT_THAT(format_coverage(core_coverage(reached_by(kLockers))), Not(HasSubstr(never_fails)));
}

TEST(Coverage, ListsEveryAccessThatRuns) {
  std::set<ReachedAccess> reached;
  for (const char* name : {"cancel-staged", "rwlock-condition", "reclaim-lock", "barrier-reset"}) {
    reached.merge(reached_by(find_in_catalogue(name)->text));
  }
  int sites = 0;
  for (const ReachedAccess& site : reached) {
    if (!is_covered_file(site.file)) continue;
    ++sites;
    EXPECT_THAT(core_coverage({site}), Contains(Field(&CoveragePoint::reached, true)))
        << site.file << ":" << site.line << ":" << site.column;
  }
  EXPECT_GT(sites, 100);
}

}  // namespace
}  // namespace aqs::check
