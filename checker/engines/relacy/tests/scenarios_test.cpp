#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <chrono>
#include <string>

#include "checker/driver/check.hpp"
#include "checker/engines/common/budget.hpp"
#include "models/faults/fault.hpp"
#include "scenarios/catalogue/catalogue.hpp"
#include "scenarios/interpreter/bind.hpp"

namespace aqs::check {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

/// `scenario` is a name in the catalogue, or a scenario's text.
CheckResult run_on(Engine engine, std::string_view scenario, SearchOptions options = {},
                   const BindOptions& binding = {}) {
  const CatalogueEntry* entry = find_in_catalogue(scenario);
  const auto program =
      bind_scenario(parse_scenario(entry != nullptr ? entry->text : scenario, "a.aqs"), binding);
  options.engine = engine;
  return check(*program, options, {});
}

Result run(std::string_view scenario, const SearchOptions& options = {},
           std::optional<Fault> fault = {}) {
  return run_on(Engine::relacy, scenario, options, {.fault = fault}).result;
}

std::uint64_t classes_of(const std::string& scenario, unsigned jobs = 1) {
  const Result result = run(scenario, {.jobs = jobs});
  EXPECT_EQ(result.verdict, Verdict::verified) << scenario;
  return result.explored;
}

TEST(Classes, IndependentWritersHaveOne) {
  std::string scenario;
  for (int count = 1; count <= 9; ++count) {
    scenario += fmt::format("atomic x{0}(0); thread t{0} {{ x{0} = 1 }}\n", count);
    EXPECT_EQ(classes_of(scenario), 1U);
  }
}

TEST(Classes, WritersOfOneVariableHaveAFactorial) {
  std::uint64_t expected = 1;
  for (unsigned count = 2; count <= 6; ++count) {
    EXPECT_EQ(classes_of("atomic x(0); thread t[" + std::to_string(count) + "] { x = 1 }"),
              expected *= count);
  }
}

TEST(Classes, ReadersOfOneWriteHaveAPowerOfTwo) {
  for (unsigned count = 1; count <= 8; ++count) {
    EXPECT_EQ(classes_of("atomic x(0); thread w { x = 1 }; thread r[" + std::to_string(count) +
                         "] { let seen = x }"),
              1U << count);
  }
}

TEST(Classes, AreCountedOnceWhenTheSearchIsSplit) {
  // 12! / 4!^3 interleavings, none equivalent to another.
  EXPECT_EQ(classes_of("atomic x(0); thread t[3] { repeat 4 { x = 1 } }", 2), 34'650U);
  // Each reader's four loads fall among four stores in 70 ways, whatever the others do.
  EXPECT_EQ(classes_of("atomic x(0); thread w { repeat 4 { x = 1 } }\n"
                       "thread r[3] { repeat 4 { let seen = x } }",
                       2),
            70U * 70U * 70U);
}

TEST(Races, AreExhausted) {
  for (const char* name : {"lock-2", "lock-3", "enq-order-staged", "backward-scan-staged",
                           "propagate-staged", "cancel-staged"}) {
    EXPECT_EQ(run(name).verdict, Verdict::verified) << name;
  }
}

TEST(Races, AreViolatedUnderTheirFaults) {
  const std::pair<const char*, Fault> cases[] = {{"lock-2", Fault::park_without_retry},
                                                 {"lock-2", Fault::weak_handshake},
                                                 {"enq-order-staged", Fault::prev_after_cas},
                                                 {"backward-scan-staged", Fault::no_backward_scan},
                                                 {"backward-scan-staged", Fault::forward_scan},
                                                 {"propagate-staged", Fault::no_propagate},
                                                 {"cancel-staged", Fault::cancel_no_wake}};
  for (const auto& [name, fault] : cases) {
    EXPECT_EQ(run(name, {}, fault).kind, Kind::lost_wakeup) << name_of(fault);
  }
}

TEST(Races, AStaleLoadNamesTheStoreThatItMissed) {
  const Result result = run("weak-handshake", {.relacy_history = true});
  ASSERT_TRUE(result.trace);
  EXPECT_THAT(result.trace->steps,
              testing::Contains(testing::Field(&Step::remark, HasSubstr("missed"))));
  EXPECT_THAT(result.engine_history, HasSubstr("NOT CURRENT"));
  EXPECT_THAT(result.engine_history, HasSubstr("DEADLOCK"));
  EXPECT_EQ(run("weak-handshake").engine_history, "");
}

TEST(Engines, BothFindAReadOutsideTheLock) {
  for (const Engine engine : {Engine::states, Engine::relacy}) {
    EXPECT_EQ(run_on(engine, "read-outside-lock").result.kind, Kind::data_race);
  }
}

TEST(Engines, AgreeUnderEveryFault) {
  for (const char* name : {"lock-2", "cancel-staged"}) {
    for (const FaultInfo& info : all_faults()) {
      if (info.fault == Fault::weak_handshake) continue;
      const BindOptions binding{.fault = info.fault, .report_outcomes = true};
      const CheckResult states = run_on(Engine::states, name, {}, binding);
      const CheckResult relacy = run_on(Engine::relacy, name, {}, binding);
      EXPECT_EQ(relacy.result.verdict, states.result.verdict) << name << " " << info.name;
      EXPECT_EQ(relacy.result.kind, states.result.kind) << name << " " << info.name;
      if (!states.result.kind) {
        EXPECT_EQ(relacy.outcomes, states.outcomes) << name << " " << info.name;
      }
    }
  }
}

TEST(Searches, DporNeedsAThousandthOfFullsExecutions) {
  // `full` would run for far too long, so it is stopped once it has passed the mark.
  struct Enough {
    std::uint64_t executions;
  };
  const std::uint64_t mark = 1000 * classes_of("lock-2");
  const auto stop_at_mark = [&](const Progress& progress) {
    if (progress.explored >= mark) throw Enough{progress.explored};
  };
  EXPECT_THROW(run("lock-2", {.on_progress = stop_at_mark, .search = RelacySearch::full}), Enough);
}

TEST(Searches, OnlyThoseThatTryEverythingVerify) {
  const char* scenario = "atomic x(0); thread t[2] { x = 1; x = 2 }";
  const Result full = run(scenario, {.search = RelacySearch::full});
  EXPECT_EQ(full.verdict, Verdict::verified);
  EXPECT_EQ(full.explored, 6U);
  const Result bounded = run(scenario, {.search = RelacySearch::bounded, .bound = 0});
  EXPECT_EQ(bounded.verdict, Verdict::passed);
  EXPECT_EQ(bounded.explored, 2U);
  const Result random = run(scenario, {.search = RelacySearch::random, .runs = 4'321});
  EXPECT_EQ(random.verdict, Verdict::passed);
  EXPECT_EQ(random.explored, 4'321U);
}

TEST(Searches, FullCountsEachInterleavingOnceWhenItIsSplit) {
  const Result result = run("atomic x(0); thread t[2] { repeat 9 { x = 1 } }",
                            {.jobs = 2, .search = RelacySearch::full});
  EXPECT_EQ(result.explored, 48'620U);  // 18 choose 9.
}

TEST(Searches, ABoundHidesWhatNeedsMorePreemptions) {
  const char* scenario = "atomic x(0); thread t[2] { x = x + 1 }; finally { assert x == 2 }";
  EXPECT_EQ(run(scenario, {.search = RelacySearch::bounded, .bound = 0}).verdict, Verdict::passed);
  EXPECT_EQ(run(scenario, {.search = RelacySearch::bounded, .bound = 1}).kind, Kind::assertion);
}

TEST(Searches, ASeedReproducesItsRun) {
  const auto schedule = [](std::uint64_t seed, unsigned jobs) {
    return run_on(Engine::relacy, "park-without-retry",
                  {.jobs = jobs, .search = RelacySearch::random, .seed = seed})
        .recording.schedule;
  };
  EXPECT_FALSE(schedule(7, 1).moves.empty());
  EXPECT_EQ(schedule(7, 1), schedule(7, 3));
  EXPECT_NE(schedule(7, 1), schedule(8, 1));
}

TEST(Workers, FindTheSameViolationWhateverTheirNumber) {
  // Few of the many interleavings fail, so that the search is split long before it finds one.
  const char* scenario =
      "atomic x(0); atomic y(0); thread a { repeat 6 { x = 1 } }; thread b { repeat 7 { x = 2 } }\n"
      "thread c { if x == 0 { y = 1 }; repeat 2 { x = 3 } }; finally { assert y == 0 }";
  const CheckResult alone = run_on(Engine::relacy, scenario, {.jobs = 1});
  const CheckResult together = run_on(Engine::relacy, scenario, {.jobs = 3});
  EXPECT_EQ(alone.result.kind, Kind::assertion);
  EXPECT_GT(alone.result.explored, 30'000U);
  EXPECT_EQ(alone.result.explored, together.result.explored);
  EXPECT_EQ(alone.recording, together.recording);
}

TEST(Limits, EachEndsInconclusive) {
  const Result timed = run("lock-4", {.time_limit = 200ms});
  EXPECT_EQ(timed.verdict, Verdict::inconclusive);
  EXPECT_THAT(timed.stop_reason, HasSubstr("time limit"));
  const Result cramped = run("lock-4", {.memory_limit = 1 << 20});
  EXPECT_EQ(cramped.verdict, Verdict::inconclusive);
  EXPECT_THAT(cramped.stop_reason, HasSubstr("memory limit"));
}

TEST(LimitsDeathTest, ASignalEndsInconclusive) {
  const auto interrupted = [] {
    const Result result = run("lock-4", {.on_progress = [](const Progress&) { request_stop(); }});
    _exit(result.verdict == Verdict::inconclusive ? 3 : 0);
  };
  EXPECT_EXIT(interrupted(), testing::ExitedWithCode(3), "");
}

TEST(Loops, ASpinIsWaitingUnlessNothingEndsIt) {
  const std::string spinner = "atomic x(0); thread spinner { while x == 0 { } }\n";
  EXPECT_EQ(run(spinner + "thread setter { x = 1 }").verdict, Verdict::verified);
  EXPECT_EQ(run(spinner + "thread setter { x = 1; x = 0 }").kind, Kind::livelock);
  EXPECT_EQ(run(spinner).kind, Kind::livelock);
}

TEST(Loops, ABoundedOneIsNoSpin) {
  for (const std::string loop :
       {"repeat 40 { let seen = x }", "let n = 0; while x == 0 && n < 40 { n = n + 1 }"}) {
    EXPECT_EQ(run("atomic x(0); thread t { " + loop + "; assert false }").kind, Kind::assertion);
  }
}

TEST(Loops, PollingThroughALockEnds) {
  EXPECT_EQ(run("lock m; atomic done(0); thread setter { done = 1 }\n"
                "thread poller { while done == 0 { m.lock(); m.unlock() } }")
                .verdict,
            Verdict::verified);
}

TEST(Loops, ACycleDoesNotHideTheThreadsThatItStarves) {
  const std::string players =
      "atomic stop(0); lock l; lock r\n"
      "thread a { while stop == 0 { unpark b; park(); l.lock(); l.unlock() }; unpark b }\n"
      "thread b { while stop == 0 { park(); unpark a; r.lock(); r.unlock() }; unpark a }\n";
  EXPECT_EQ(run(players).verdict, Verdict::verified);
  EXPECT_EQ(run(players + "thread c { stop = 1 }").verdict, Verdict::verified);
  EXPECT_EQ(run(players + "thread c { assert stop == 1 }").kind, Kind::assertion);
}

TEST(Loops, RetryingATimedLockEnds) {
  const std::string retrier = "lock m; thread t { while !m.try_lock_for() { }; m.unlock() }\n";
  EXPECT_EQ(run(retrier + "staged thread holder { m.lock(); race; m.unlock() }").verdict,
            Verdict::verified);
  EXPECT_EQ(run(retrier + "staged thread holder { m.lock() }").kind, Kind::livelock);
}

TEST(Loops, ThreadsThatUndoEachOtherAreALivelock) {
  EXPECT_EQ(run("polite-livelock").kind, Kind::livelock);
}

TEST(Loops, OneThatKeepsCountingIsInconclusive) {
  for (const std::string round : {"n = n + 1", "y = y + 1"}) {
    const Result result = run("atomic x(0); atomic y(0); thread t { let n = 0; while x == 0 { " +
                              round + " } }; thread setter { x = 1 }");
    EXPECT_EQ(result.verdict, Verdict::inconclusive);
    EXPECT_THAT(result.stop_reason, HasSubstr("had not ended"));
  }
}

TEST(Spurious, WakeUpsAreExploredAndEnd) {
  EXPECT_EQ(run("spurious; lock m; thread t[2] { m.lock(); m.unlock() }").verdict,
            Verdict::verified);
  const std::string sleeper =
      "atomic x(0); thread a { park(); assert x == 1 }; thread b { x = 1; unpark a }";
  EXPECT_EQ(run(sleeper).verdict, Verdict::verified);
  EXPECT_EQ(run("spurious; " + sleeper).kind, Kind::assertion);
  EXPECT_EQ(run("spurious; latch l(1); thread t { l.wait() }").kind, Kind::deadlock);
}

TEST(Coverage, HasBothOutcomesOfAContendedSwap) {
  const auto failed =
      testing::Contains(testing::Field(&ReachedAccess::outcome, ReachedAccess::Outcome::failed));
  EXPECT_THAT(run("lock-2", {.coverage = true}).coverage, failed);
  const Result alone = run("lock m; thread t { m.lock(); m.unlock() }", {.coverage = true});
  EXPECT_FALSE(alone.coverage.empty());
  EXPECT_THAT(alone.coverage, testing::Not(failed));
}

}  // namespace
}  // namespace aqs::check
