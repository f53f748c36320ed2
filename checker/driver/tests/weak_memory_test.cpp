#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "checker/driver/saved_trace.hpp"
#include "checker/driver/tests/check_text.hpp"
#include "checker/replay/replay.hpp"

namespace aqs::check {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

Result under(MemoryModel model, const std::string& text) {
  return check_text(text, {.memory_model = model}).result;
}

std::string publication(const std::string& store, const std::string& load) {
  return "atomic flag; atomic data\n"
         "thread writer { data.store(1, seq_cst); flag.store(1, " +
         store + ") }\nthread reader { if flag.load(" + load + ") {\nassert data == 1 } }\n";
}

TEST(RaceTest, NamesTheTwoLinesAndTheOptionThatSettlesThem) {
  const Result result = under(MemoryModel::sc, publication("relaxed", "acquire"));
  EXPECT_EQ(result.verdict, Verdict::verified);
  EXPECT_THAT(result.memory_model, Not(HasSubstr("RC11")));
  EXPECT_THAT(result.weak_race,
              ElementsAre(Field(&SourceLine::line, 2), Field(&SourceLine::line, 3)));
  EXPECT_THAT(result.assumptions.front(),
              AllOf(HasSubstr("test.aqs:2 and test.aqs:3"), HasSubstr("--memory-model rc11")));
}

TEST(RaceTest, SettlesWeakAccessesThatDoNotRace) {
  for (const char* text : {
           "lock m; atomic x; thread t[2] { m.lock(); x.fetch_add(1, relaxed); m.unlock() }",
           "atomic x; thread t[2] { x.load(relaxed) }",
           "atomic x; thread t[3] { x.fetch_add(1, relaxed) }; finally { assert x == 3 }",
           "atomic x; thread p { x.store(1, relaxed) }; thread q { x.store(2, relaxed) }",
           "atomic x(5); thread t[2] { x.compare_and_set(0, 1, relaxed) }",
           "lock m; thread t[2] { m.lock(); m.lock(); m.unlock(); m.unlock() }",
       }) {
    const Result result = under(MemoryModel::sc, text);
    EXPECT_THAT(result.memory_model, HasSubstr("RC11")) << text;
    EXPECT_THAT(result.weak_race, IsEmpty()) << text;
  }
}

TEST(RaceTest, DoesNotExcuseWritesWhoseOrderCanBeSeen) {
  for (const char* text : {
           "atomic x; int a; thread p { a = x.fetch_add(1, relaxed) }; thread q { x.fetch_add(1) "
           "}\n"
           "finally { assert a < 2 }",
           "atomic x; thread p { x.store(1, relaxed) }; thread q { x = 2 }; finally { assert x }",
       }) {
    EXPECT_THAT(under(MemoryModel::sc, text).weak_race, Not(IsEmpty())) << text;
  }
}

TEST(RaceTest, DoesNotExcuseReadsThatMatterOnlyTogether) {
  const std::string text =
      "atomic data; atomic ready; thread w { data.store(1, relaxed); ready.store(1, relaxed) }\n"
      "thread r { let a = ready.load(relaxed); let b = ready.load(relaxed)\n"
      "  let c = data.load(relaxed); assert !a || !b || c }\n";
  EXPECT_EQ(check_text(text, {.reductions = false}).result.kind, Kind::assertion);
  // A large automaton sends a small search the same way.
  EXPECT_EQ(check_text(text + "int n; thread other { repeat 200 { n = n + 1 } }").result.kind,
            Kind::assertion);
}

TEST(RaceTest, IsNotHiddenByAChoiceOrByTheLackOfReductions) {
  const std::string text =
      "atomic x; thread p { if !park_for() { x.store(1, relaxed) } }\n"
      "thread q { assert x < 2; if x == 1 { unpark p } }";
  for (const bool reductions : {false, true}) {
    const SearchOptions options{.memory_model = MemoryModel::sc, .reductions = reductions};
    EXPECT_THAT(check_text(text, options).result.weak_race, Not(IsEmpty()));
    const Result owner = check_text(find_in_catalogue("cancel-staged")->text, options).result;
    EXPECT_THAT(owner.weak_race, IsEmpty());
  }
}

TEST(WeakMemory, IsTheDefaultOnceAScenarioNamesAnOrder) {
  EXPECT_EQ(check_text(publication("relaxed", "acquire")).result.kind, Kind::assertion);
  const Result repaired = check_text(publication("release", "acquire")).result;
  EXPECT_EQ(repaired.verdict, Verdict::verified);
  EXPECT_EQ(repaired.memory_model, "RC11");
}

TEST(WeakMemory, OrdersAreNoReservedWords) {
  EXPECT_EQ(check_text("atomic relaxed(1); atomic fence; thread acquire { fence.store(relaxed); "
                       "fence(release); assert fence.load(relaxed) == 1 }")
                .result.verdict,
            Verdict::verified);
  for (const char* call : {"x.load(release)", "x.store(1, acquire)", "x.exchange(1, strong)",
                           "fence()", "x.store(1, relaxed, relaxed)", "m.lock(relaxed)"}) {
    EXPECT_THROW(program_of(std::string("atomic x; lock m; thread t { ") + call + " }"), InputError)
        << call;
  }
}

TEST(WeakMemory, ATraceNamesTheMissedStoreAndTheOrdersThatForbidIt) {
  const CheckResult found = check_text(publication("relaxed", "relaxed"));
  const Trace& trace = found.result.trace.value();
  const auto stale = std::ranges::find_if(trace.steps, &Step::stale);
  ASSERT_NE(stale, trace.steps.end());
  EXPECT_THAT(stale->remark, HasSubstr("missed writer's store of 1 at step 1"));
  EXPECT_THAT(trace.stronger_orders,
              ElementsAre(Field(&StrongerOrder::order, std::memory_order_release),
                          Field(&StrongerOrder::order, std::memory_order_acquire)));
}

TEST(WeakMemory, AStoreThatIsOvertakenReplays) {
  const std::string text =
      "atomic x; atomic y; thread p { x.store(1, release); y = 2 }; thread q { y = 1; x = 2 }\n"
      "finally { assert x != 1 || y != 1 }";
  const SavedTrace saved = parse_saved_trace(
      format_saved_trace(save_trace(check_text(text), std::string(kTestFile), text)), "t.json");
  const Result again = replay_saved(*program_of(text), saved).result;
  ASSERT_EQ(again.kind, Kind::assertion);
  EXPECT_THAT(again.trace.value().steps,
              testing::Contains(Field(&Step::remark, HasSubstr("overtaken"))));
}

TEST(WeakMemory, TheReplayerHoldsAScheduleToTheAxioms) {
  const auto buffering = [](const std::string& order) {
    return "atomic x; atomic y; int a; int b; thread p { x.store(1, " + order +
           "); a = y }; thread q { y = 1; b = x }; finally { assert a || b }";
  };
  const Recording weak{.schedule = check_text(buffering("release")).recording.schedule};
  EXPECT_EQ(replay(*program_of(buffering("release")), weak).misfit, "");
  const Replay strong = replay(*program_of(buffering("seq_cst")), weak);
  EXPECT_EQ(strong.ending, Replay::Ending::misfit);
  EXPECT_THAT(strong.misfit, HasSubstr("RC11 forbids it"));
}

TEST(WeakMemory, FindsARaceThatARelaxedFlagKeepsApart) {
  const auto text = [](const std::string& fence) {
    return "atomic flag; int data; thread p { data = 1; " + fence +
           "; flag.store(1, relaxed) }; thread q { if flag.load(acquire) { data = 2 } }";
  };
  EXPECT_EQ(check_text(text("fence(acquire)")).result.kind, Kind::data_race);
  EXPECT_EQ(check_text(text("fence(release)")).result.verdict, Verdict::verified);
}

TEST(WeakMemory, AStaleValueIsNoLivelockButCanLeadToOne) {
  const std::string setter =
      "atomic x; atomic y; thread p { x.store(1, relaxed); y.store(1, relaxed) }\n";
  EXPECT_EQ(check_text(setter + "thread q { while !y.load(relaxed) { } }").result.verdict,
            Verdict::verified);
  const std::string doomed = setter + "thread q { if y && !x { while y { } } }";
  EXPECT_EQ(check_text(doomed).result.kind, Kind::livelock);
  EXPECT_EQ(under(MemoryModel::sc, doomed).verdict, Verdict::verified);
}

TEST(WeakMemory, ASpinningExchangeHasAnEndOfStates) {
  const auto lockers = [](const std::string& order) {
    return "atomic held; int data; thread looker { assert held.load(relaxed) < 2 }\n"
           "thread t[3] { while held.exchange(1, acquire) { }; data = 1; held.store(0, " +
           order + ") }";
  };
  EXPECT_EQ(check_text(lockers("release")).result.verdict, Verdict::verified);
  EXPECT_EQ(check_text(lockers("relaxed")).result.kind, Kind::data_race);
}

TEST(WeakMemory, ConfirmsALoadThatMissesManyStoresAfterALongRun) {
  const Result result =
      check_text(
          "atomic x; atomic y; lock m\n"
          "thread p { repeat 100 { x.store(1, relaxed) }; repeat 500 { m.lock(); m.unlock() }\n"
          "  y.store(1, relaxed) }; thread q { if y.load(relaxed) { assert x.load(relaxed) } }")
          .result;
  EXPECT_EQ(result.kind, Kind::assertion) << result.stop_reason;
}

TEST(WeakMemory, AHistoryThatGrowsForEverIsInconclusive) {
  const Result result =
      check_text(
          "atomic x; atomic stop\n"
          "thread p { while !stop { x.store(1, relaxed); x.store(0, relaxed) } }\n"
          "thread q { if x.load(relaxed) { stop = 1 } else { stop = 2 } }")
          .result;
  EXPECT_EQ(result.verdict, Verdict::inconclusive);
  EXPECT_THAT(result.stop_reason, HasSubstr("64 stores"));
  EXPECT_THAT(result.memory_model, Not(HasSubstr("RC11")));
}

TEST(WeakMemory, FourLockersLoseAWakeUpWithAWeakHandshake) {
  const std::string text = std::string(find_in_catalogue("lock-4")->text) + "fault weak-handshake";
  EXPECT_EQ(under(MemoryModel::rc11, text).kind, Kind::lost_wakeup);
}

}  // namespace
}  // namespace aqs::check
