#include "checker/engines/oracle/oracle.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdint>
#include <string>

#include "checker/frontends/closure/closure_program.hpp"
#include "checker/soak/closure_sketch.hpp"
#include "checker/soak/comparison.hpp"
#include "checker/soak/generator.hpp"
#include "models/faults/fault.hpp"
#include "scenarios/interpreter/bind.hpp"
#include "scenarios/syntax/names.hpp"

namespace aqs::check::oracle {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Optional;

Exploration explore_text(const std::string& text, std::size_t max_states = 50'000) {
  return explore(*bind_scenario(parse_scenario(text, "test.aqs"), {.report_outcomes = true}),
                 max_states);
}

std::set<Kind> kinds_in(const std::string& text) {
  const Exploration found = explore_text(text);
  EXPECT_TRUE(found.complete) << text;
  return found.kinds;
}

TEST(Oracle, ReachesEveryFinalState) {
  EXPECT_EQ(explore_text("atomic a(0); thread t[3] { a = a + 1 }").outcomes.size(), 3U);
}

TEST(Oracle, FindsEachViolationAndNoneInItsRepairedTwin) {
  const std::string lockers = "lock m; int x(0); thread t[2] { m.lock(); x = 1; m.unlock() }\n";
  EXPECT_THAT(kinds_in(lockers), IsEmpty());
  EXPECT_THAT(kinds_in(lockers + "fault park-without-retry"), ElementsAre(Kind::deadlock));
  EXPECT_THAT(kinds_in(lockers + "finally { assert x == 0 }"), ElementsAre(Kind::assertion));
  EXPECT_THAT(kinds_in(lockers + "finally { m.unlock() }"), ElementsAre(Kind::exception));
  EXPECT_THAT(kinds_in("int x(0); thread t[2] { x = 1 }"), ElementsAre(Kind::data_race));
  EXPECT_THAT(kinds_in("int x(0); staged thread t[2] { x = 1 }"), IsEmpty());
  EXPECT_THAT(kinds_in("latch l(1); thread t { destroy l; l.count_down() }"),
              ElementsAre(Kind::memory));
}

TEST(Oracle, ASpinIsALivelockOnlyIfNobodyWillEndIt) {
  const std::string spinner = "atomic a(0); thread spinner { while a == 0 { } }\n";
  EXPECT_THAT(kinds_in(spinner + "thread t { a = 1 }"), IsEmpty());
  EXPECT_THAT(kinds_in(spinner + "thread t { park(); a = 1 }"), ElementsAre(Kind::livelock));
}

Exploration explore_closure(const Sketch& sketch) {
  const SketchedTest test = test_of(sketch, true);
  ClosureProgram program(test.closure, test.options, nullptr);
  return explore(program, 50'000);
}

TEST(Oracle, FollowsThreadsThatSpawnOthers) {
  const Line read = {"my.saw(s.a)"};
  const Line child = block("spawn", {block("spawn", {{"s.a = 1"}}), read});
  EXPECT_THAT(explore_closure({child, read}).outcomes, testing::SizeIs(4));
  EXPECT_THAT(explore_closure({child, {"my.children.clear()"}, read}).outcomes, testing::SizeIs(2));
  EXPECT_THAT(explore_closure({block("spawn", {{"park()"}})}).kinds, ElementsAre(Kind::deadlock));
}

TEST(Oracle, FindsAUseOfWhatAnotherThreadDestroys) {
  const Sketch shared = {{"s.box = my.made = new Box"},
                         block("spawn", {{"if (Box* box = s.box) my.saw(box->value)"}})};
  const Sketch join = {{"my.children.clear()"}};
  const Sketch destroy = {{"delete std::exchange(my.made, nullptr)"}};
  EXPECT_THAT(explore_closure(shared + destroy).kinds, ElementsAre(Kind::memory));
  EXPECT_THAT(explore_closure(shared + join + destroy).kinds, IsEmpty());
}

TEST(Oracle, SaysWhenItGaveUp) {
  EXPECT_FALSE(explore_text("atomic a(0); thread t[3] { a = a + 1 }", 10).complete);
}

TEST(Comparison, CatchesEachWayOfBeingWrong) {
  const Exploration clean{.complete = true, .outcomes = {"a", "b"}};
  const Exploration hangs{.complete = true, .kinds = {Kind::deadlock}};
  const auto verified = [](std::set<std::string> outcomes) {
    return CheckResult{.result = {.verdict = Verdict::verified}, .outcomes = std::move(outcomes)};
  };
  const auto violated = [](Kind kind) {
    return CheckResult{.result = {.verdict = Verdict::violated, .kind = kind}};
  };
  EXPECT_EQ(difference(clean, verified({"a", "b"})), std::nullopt);
  EXPECT_EQ(difference(hangs, violated(Kind::lost_wakeup)), std::nullopt);
  EXPECT_THAT(difference(clean, verified({"a"})), Optional(HasSubstr("misses")));
  EXPECT_THAT(difference(clean, verified({"a", "b", "c"})), Optional(HasSubstr("invents")));
  EXPECT_THAT(difference(clean, violated(Kind::memory)), Optional(HasSubstr("finds memory")));
  EXPECT_THAT(difference(hangs, violated(Kind::memory)), Optional(HasSubstr("finds a hang")));
  EXPECT_THAT(difference(hangs, verified({})), Optional(HasSubstr("finds no violation")));
  EXPECT_THAT(difference(clean, CheckResult{}), Optional(HasSubstr("inconclusive")));
}

TEST(Shrinking, KeepsOnlyWhatTheFailureNeeds) {
  const Sketch sketch = {{"one"},
                         {"outer", true, {{"two"}, {"inner", true, {{"three"}, {"four"}}}}}};
  const auto fails = [](const Sketch& smaller) {
    const std::string text = render(smaller);
    return text.find("outer") != std::string::npos && text.find("four") != std::string::npos;
  };
  EXPECT_EQ(render(shrink(sketch, fails)), "outer {\n  four\n}\n");
}

TEST(Generator, WritesValidScenariosThatUseTheWholeLanguage) {
  std::string all;
  for (std::uint64_t seed = 1; seed <= 5'000; ++seed) {
    const std::string text = render(random_scenario(seed));
    ASSERT_NO_THROW(parse_scenario(text, "random.aqs")) << text;
    all += text;
  }
  const auto uses = [&](const std::string& text) { return all.find(text) != std::string::npos; };
  for (const char* word :
       {"let ",      "if ",           "else",        "while ",     "repeat ", "catch",
        "assert ",   "race",          "interrupt t", "join ",      "unpark ", "destroy s",
        "destroy x", "interrupted()", "park()",      "park_for()", "staged ", "[2]",
        "finally",   "reclaim",       "spurious",    "fair"}) {
    EXPECT_TRUE(uses(word)) << word;
  }
  for (const FaultInfo& fault : all_faults()) {
    EXPECT_EQ(uses("fault " + std::string(fault.name)), fault.fault != Fault::weak_handshake);
  }
  for (const ObjectKind* kind : object_kinds()) {
    if (kind->takes(ObjectParameter::Type::user_class)) continue;
    for (const MethodInfo& method : kind->methods) {
      EXPECT_TRUE(uses("." + std::string(method.name) + "("))
          << kind->keyword << " " << method.name;
    }
  }
}

TEST(Generator, WritesValidClosuresThatUseEveryPhrase) {
  std::string all;
  for (std::uint64_t seed = 1; seed <= 2'000; ++seed) {
    ASSERT_NO_THROW(test_of(random_closure(seed), true)) << seed;
    all += render(random_closure(seed));
  }
  for (const auto phrases : {closure_statements(), closure_conditions()}) {
    for (const Phrase& phrase : phrases) EXPECT_NE(all.find(phrase.text), all.npos) << phrase.text;
  }
  EXPECT_THROW(test_of({{"s.c = 1"}}, true), std::invalid_argument);
}

void expect_agreement(Sketch (*generate)(std::uint64_t),
                      Comparison (*compare)(const Sketch&, const ComparisonLimits&)) {
  int clean = 0;
  int violated = 0;
  int by_relacy = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    const Sketch program = generate(seed);
    const Comparison comparison = compare(program, {.oracle_states = 10'000});
    EXPECT_EQ(comparison.disagreement, "") << "seed " << seed << "\n" << render(program);
    if (comparison.judged) ++(comparison.violated ? violated : clean);
    by_relacy += comparison.relacy_finished ? 1 : 0;
  }
  EXPECT_GE(clean, 30);
  EXPECT_GE(violated, 10);
  EXPECT_GE(by_relacy, 10);
}

TEST(Engines, AgreeWithTheOracleOnRandomScenarios) {
  expect_agreement(random_scenario, compare_on_scenario);
}

// These have few states but enormous automata, so they take a hundred times longer than most.
TEST(Engines, AgreeWithTheOracleOnTheSlowestScenarios) {
  for (const std::uint64_t seed : {174, 685}) {
    const Comparison comparison = compare_on_scenario(random_scenario(seed));
    EXPECT_TRUE(comparison.judged);
    EXPECT_EQ(comparison.disagreement, "");
  }
}

TEST(Engines, AgreeWithTheOracleOnRandomLitmusTests) {
  for (std::uint64_t seed = 1; seed <= 300; ++seed) {
    const Sketch program = random_litmus_test(seed);
    EXPECT_EQ(compare_on_litmus_test(program, {.oracle_states = 5'000}).disagreement, "")
        << "seed " << seed << "\n"
        << render(program);
  }
}

TEST(Engines, AgreeWithTheOracleOnRandomClosures) {
  expect_agreement(random_closure, compare_on_closure);
}

}  // namespace
}  // namespace aqs::check::oracle
