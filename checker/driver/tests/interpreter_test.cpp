#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "checker/driver/check.hpp"
#include "models/faults/fault.hpp"
#include "reports/results/names.hpp"
#include "scenarios/interpreter/bind.hpp"

namespace aqs::check {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

CheckResult run(const Scenario& scenario, const BindOptions& options = {}) {
  return check(*bind_scenario(scenario, options), {.jobs = 1});
}

/// "verified", or the kind of violation and its explanation.
std::string verdict_of(const Scenario& scenario) {
  const Result result = run(scenario).result;
  if (!result.kind) return std::string(name_of(result.verdict));
  return std::string(name_of(*result.kind)) + ": " + result.trace->explanation;
}

std::string verdict_of(std::string_view text) { return verdict_of(parse_scenario(text, "a.aqs")); }

std::set<std::string> outcomes_of(std::string_view text) {
  return run(parse_scenario(text, "a.aqs"), {.report_outcomes = true}).outcomes;
}

std::string block(const std::string& head, const std::string& body) {
  return head + " { " + body + " }";
}

std::string value_of(const std::string& expression) {
  return *outcomes_of("int x(0); thread t { x = " + expression + " }").begin();
}

TEST(Interpreter, EvaluatesAsCDoes) {
  EXPECT_EQ(value_of("7 - 2 - 1"), "x=4");
  EXPECT_EQ(value_of("7 - (2 - 1) - -(1)"), "x=7");
  EXPECT_EQ(value_of("!0 + !5"), "x=1");
  EXPECT_EQ(value_of("1 + 1 < 3 == 2 > 1"), "x=1");
  EXPECT_EQ(value_of("(2 <= 2) + (2 >= 3) + (2 != 3) + (2 < 2)"), "x=2");
  EXPECT_EQ(value_of("true || false && false"), "x=1");
  EXPECT_EQ(value_of("(5 && 6) + (0 || 7)"), "x=2");
  EXPECT_EQ(value_of("2147483647 + 1"), "x=-2147483648");
  EXPECT_EQ(value_of("-(-2147483648)"), "x=-2147483648");
}

TEST(Interpreter, SkipsWhatLogicDoesNotNeed) {
  EXPECT_THAT(outcomes_of("atomic n(0); thread t { assert !(0 && n.fetch_add(1)) || n.fetch_add(1)"
                          "; assert n.fetch_add(10) || 1 }"),
              ElementsAre("n=10"));
}

TEST(Interpreter, RunsBranchesLoopsAndLocals) {
  EXPECT_THAT(outcomes_of(R"(
      int x(0); int y(0)
      thread t {
        let i = 0
        while i < 3 {
          let i2 = i + i
          if i == 0 { x = x + 1 } else if i == 1 { x = x + 10 } else { x = x + 100 + i2 }
          i = i + 1
        }
        repeat 2 { let i = 7; repeat 3 { y = y + i }; repeat 0 { assert false } }
        let i = i + 1
        assert i == 4
      })"),
              ElementsAre("x=115 y=42"));
}

TEST(Interpreter, HasRoomForManyLocalsAndLocks) {
  std::string locks;
  std::string body;
  for (char letter = 'a'; letter <= 'z'; ++letter) {
    locks += std::string("lock m") + letter + "\n";
    body += std::string("let ") + letter + " = m" + letter + ".try_lock()\n";
  }
  EXPECT_EQ(verdict_of(locks + "thread t {" + body + "ma.unlock(); assert a + z == 2 }"),
            "verified");
}

TEST(Interpreter, CatchesInTheInnermostTry) {
  EXPECT_THAT(outcomes_of(R"(
      lock m; semaphore s(0); int x(0)
      thread t {
        let kept = 5
        try {
          try { repeat 2 { let r = 1 + s.try_acquire(-1) } } catch { x = x + 1; m.unlock() }
          assert false
        } catch { x = x + kept }
      })"),
              ElementsAre("m=0 s=0 x=6"));
  EXPECT_THAT(verdict_of("lock m; thread t { m.unlock() }"),
              testing::AllOf(StartsWith("exception"), HasSubstr("does not hold the lock")));
  EXPECT_THAT(verdict_of("thread t { try { assert 1 ==  # Why.\n\t2 } catch { } }"),
              testing::AllOf(StartsWith("assertion"), HasSubstr("assert 1 == 2")));
}

TEST(Interpreter, MakesAnIncrementALoadAndAStore) {
  EXPECT_THAT(outcomes_of("atomic x(0); thread t[2] { x = x + 1 }"), ElementsAre("x=1", "x=2"));
  EXPECT_THAT(outcomes_of("atomic x(0); thread t[2] { x.fetch_add(1) }"), ElementsAre("x=2"));
  EXPECT_THAT(outcomes_of("atomic x(-1); int won(0); thread t[2] { if x.compare_and_set(-1, 4) "
                          "{ won = x.exchange(5) } }"),
              ElementsAre("x=5 won=4"));
  EXPECT_THAT(verdict_of("int x(0); thread t[2] { x = 1 }"), StartsWith("data-race"));
}

TEST(Interpreter, StagesThreadsUpToRace) {
  EXPECT_THAT(outcomes_of("atomic x(0); int seen(0); thread b { seen = x }\n"
                          "staged thread a { x = 1; x = 2; race; x = 3 }"),
              ElementsAre("x=3 seen=2", "x=3 seen=3"));
}

TEST(Interpreter, AddressesOneThreadOrAWholeGroup) {
  const std::string sleepers = "thread t[2] { park() }\n";
  EXPECT_EQ(verdict_of(sleepers + "thread u { unpark t; join t }"), "verified");
  EXPECT_EQ(verdict_of(sleepers + "thread u { interrupt t[1]; join t[1]; unpark t[0] }"),
            "verified");
  EXPECT_THAT(verdict_of(sleepers + "thread u { unpark t[1] }"), StartsWith("deadlock"));
  EXPECT_EQ(verdict_of("thread t { interrupt t; assert interrupted() && !interrupted() }"),
            "verified");
  EXPECT_THAT(outcomes_of("int woken(0); thread t { woken = park_for() }; thread u { unpark t }"),
              ElementsAre("woken=0", "woken=1"));
}

TEST(Interpreter, TellsASpinFromWorkThatNeverEnds) {
  const std::string held = "lock m; lock n; staged thread holder { m.lock() }\n";
  EXPECT_EQ(verdict_of(held + "thread t { while true { n.lock(); n.unlock() } }"), "verified");
  for (const std::string spin :
       {"while true { }", "while m.is_locked() { }", "while !m.try_lock_for() { }",
        "while !m.try_lock() { n.lock(); n.unlock() }"}) {
    EXPECT_THAT(verdict_of(held + block("thread t", spin)), StartsWith("livelock")) << spin;
  }
  EXPECT_EQ(verdict_of("atomic go(0); thread t { while !go { } }; thread u { go = 1 }"),
            "verified");
  EXPECT_EQ(
      verdict_of("lock m; thread t[2] { while true { while !m.try_lock() { }; m.unlock() } }"),
      "verified");
}

TEST(Interpreter, ThrowsWhereACountOverflows) {
  EXPECT_THAT(verdict_of("semaphore s(2147483647); thread t { s.release() }"),
              StartsWith("exception"));
  EXPECT_THAT(verdict_of("semaphore s(-2147483648); thread t { s.reduce_permits(1) }"),
              StartsWith("exception"));
}

TEST(Interpreter, ReportsUseAfterDestroy) {
  EXPECT_EQ(verdict_of("lock m; condition c(m); thread t { destroy c }"), "verified");
  EXPECT_THAT(verdict_of("lock m; thread t { destroy m; m.lock() }"), StartsWith("memory"));
  EXPECT_THAT(verdict_of("int x(0); thread t { destroy x; destroy x }"), StartsWith("memory"));
}

TEST(Contracts, NoticeAFairLockThatLetsALockerBarge) {
  Scenario scenario = parse_scenario(R"(
      lock m(fair)
      staged thread holder { m.lock(); race; m.unlock(); if m.try_lock() { m.unlock() } }
      staged thread waiter { m.lock(); m.unlock() })",
                                     "a.aqs");
  EXPECT_EQ(verdict_of(scenario), "verified");

  // The same barging call, now held to the contract of lock().
  MethodInfo queueing;
  for (Instruction& instruction : scenario.groups[0].code.instructions) {
    if (instruction.method == nullptr || instruction.method->name != "try_lock") continue;
    queueing = *instruction.method;
    queueing.kind = CallKind::action;
    queueing.invoke = [](const Invocation& call) {
      const auto try_lock = find_object_kind("lock")->find_method("try_lock")->invoke;
      while (try_lock(call) == 0) {
      }
      return 1;
    };
    instruction.method = &queueing;
  }
  EXPECT_THAT(verdict_of(scenario), HasSubstr("went ahead of a thread that was already queued"));
}

TEST(Contracts, NoticeAWaiterThatCannotExist) {
  const std::string timeouts = R"(
      fault stale-tail-query; lock m(fair)
      staged thread holder { m.lock(); race; join quitter; m.unlock() }
      thread quitter[2] { m.try_lock_for() })";
  for (const std::string call : {"m.has_queued_threads()", "m.try_lock_for()"}) {
    EXPECT_THAT(verdict_of(timeouts + block("finally", call)),
                testing::AllOf(StartsWith("contract"), HasSubstr("as if a thread were waiting")));
  }
}

TEST(Bind, NamesThreadsAndSharesTheBodiesOfThoseAlike) {
  const auto program = bind_scenario(
      parse_scenario("fault no-propagate; thread a[2] { }; thread b[2] { }; thread c { join b }",
                     "a.aqs"),
      {.fault = Fault::none});
  std::vector<std::string> threads;
  for (const ThreadSpec& thread : program->threads()) {
    threads.push_back(thread.name + ":" + std::to_string(thread.body));
  }
  EXPECT_THAT(threads, ElementsAre("a[0]:0", "a[1]:0", "b[0]:1", "b[1]:2", "c:3", "finally:4"));
  EXPECT_EQ(program->settings().fault, Fault::none);
}

}  // namespace
}  // namespace aqs::check
