#include "checker/driver/saved_trace.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <random>

#include "checker/driver/tests/check_text.hpp"
#include "reports/results/names.hpp"
#include "reports/terminal/render.hpp"
#include "scenarios/input/text.hpp"

namespace aqs::check {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// Written by version 0.1.0. Every later version must replay it, so it is never written again.
std::string fixture() { return read_input(AQS_RELEASED_TRACES "/lost-update.json"); }

std::string trace_file_of(std::string_view text, const SearchOptions& options = {}) {
  return format_saved_trace(
      save_trace(check_text(text, options), std::string(kTestFile), std::string(text)));
}

std::string replaced(std::string text, std::string_view old_part, std::string_view new_part) {
  return text.replace(text.find(old_part), old_part.size(), new_part);
}

Result replay_file(const std::string& json) {
  const SavedTrace saved = parse_saved_trace(json, "trace.json");
  return replay_saved(*bind_scenario(parse_scenario(saved.text, saved.file)), saved).result;
}

TEST(SavedTrace, EveryViolationInTheCatalogueReplaysWithTheSameSteps) {
  int replayed = 0;
  for (const CatalogueEntry& entry : catalogue()) {
    const std::optional<std::string> expected = parse_scenario(entry.text, entry.file).expect;
    for (const Engine engine : {Engine::states, Engine::relacy}) {
      if (!expected || !(engine == Engine::states ? entry.for_states : entry.for_relacy)) continue;
      SCOPED_TRACE(std::string(entry.name) + " on " + std::string(name_of(engine)));
      const CheckResult found = check_text(entry.text, {.engine = engine});
      ASSERT_EQ(found.result.kind, parse_kind(*expected)) << found.result.stop_reason;
      const Result again = replay_file(
          format_saved_trace(save_trace(found, std::string(kTestFile), std::string(entry.text))));
      ASSERT_EQ(again.kind, found.result.kind) << again.stop_reason;
      EXPECT_EQ(render_trace(*again.trace), render_trace(*found.result.trace));
      ++replayed;
    }
  }
  EXPECT_GE(replayed, 30);
}

TEST(SavedTrace, Format1StillReplays) {
  const Result result = replay_file(fixture());
  EXPECT_EQ(result.kind, Kind::assertion) << result.stop_reason;
  EXPECT_EQ(result.trace.value().culprit.text, "finally { assert x == 2 }");
}

TEST(SavedTrace, SurvivesAShiftOfLines) {
  const Result result = replay_file(replaced(fixture(), "atomic x", "\\n\\n  atomic x"));
  EXPECT_EQ(result.kind, Kind::assertion);
  EXPECT_EQ(result.trace.value().culprit.line, replay_file(fixture()).trace->culprit.line + 2);
}

TEST(SavedTrace, ChangedCodeNamesTheStepAndIsNoPass) {
  const std::string file = trace_file_of(parse_saved_trace(fixture(), "trace.json").text);
  const Result changed = replay_file(replaced(file, "x + 1", "x + 2"));
  EXPECT_EQ(changed.verdict, Verdict::inconclusive);
  EXPECT_THAT(changed.stop_reason, HasSubstr("no longer fits at step 3: "));
  EXPECT_THAT(changed.stop_reason, HasSubstr("did `store x 1` here, but now does `store x 2`"));

  for (const std::string& trace : {file, fixture()}) {
    const Result repaired = replay_file(replaced(trace, "x == 2", "x >= 1"));
    EXPECT_EQ(repaired.verdict, Verdict::inconclusive);
    EXPECT_THAT(repaired.stop_reason, HasSubstr("no longer fits at step 6: "));
  }
}

TEST(SavedTrace, EveryReleasedTraceReproducesItsViolation) {
  int replayed = 0;
  for (const auto& file : std::filesystem::directory_iterator(AQS_RELEASED_TRACES)) {
    const std::string json = read_input(file.path());
    EXPECT_EQ(replay_file(json).kind, parse_saved_trace(json, "trace.json").kind) << file;
    ++replayed;
  }
  EXPECT_GE(replayed, 4);
}

TEST(SavedTrace, AnotherLibrarysStepsAreReplacedByANewSearch) {
  for (const auto& [name, engine] :
       {std::pair("park-without-retry", Engine::states), {"weak-handshake", Engine::relacy}}) {
    const std::string file = replaced(trace_file_of(find_in_catalogue(name)->text, {engine}),
                                      "load m.head", "load m.first");
    EXPECT_THAT(replay_file(file).stop_reason, HasSubstr("no longer fits"));
    const Result older = replay_file(replaced(file, R"("library": ")", R"("library": "0)"));
    EXPECT_EQ(older.kind, Kind::lost_wakeup);
    EXPECT_THAT(older.trace.value().explanation, HasSubstr("a new search"));
  }
}

TEST(SavedTrace, ANewSearchMustFindTheSameKind) {
  const std::string racy = replaced(fixture(), "atomic x", "int x");
  EXPECT_EQ(replay_file(racy).verdict, Verdict::inconclusive);
}

TEST(TraceFile, KeepsEveryField) {
  const SavedTrace trace{.scenario = "\"ü\x1b",
                         .file = "a b.aqs",
                         .text = "one\ntwo\\",
                         .fault = "no-propagate",
                         .engine = Engine::relacy,
                         .kind = Kind::livelock,
                         .audit = AuditOrigin{"Gate", "mutex", true},
                         .library = "0123",
                         .recording = {{{{0, 0}, {15, 255}}, 1}, {"load x", "park"}}};
  EXPECT_EQ(parse_saved_trace(format_saved_trace(trace), "trace.json"), trace);
}

TEST(TraceFile, BadOnesAreRefusedWithTheCause) {
  const std::string good = fixture();
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "trace.json:1:1: not a saved trace: it is empty"},
      {"{\n  nonsense", "trace.json:2:4: not a saved trace: it is not valid JSON"},
      {good.substr(0, good.size() / 2), "cut short"},
      {"[]", "not a JSON object"},
      {R"({"format": 1, "results": []})", "it is a report"},
      {R"({"format": 1e999})", "enormous number"},
      {std::string(200'000, '['), "nest too deeply"},
      {std::string(kMaxTraceFileBytes + 1, ' '), "longer than 32 MiB"},
      {replaced(good, R"("format": 1)", R"("format": 2, "new": 0)"), "it has format 2"},
      {replaced(good, R"("kind")", R"("header")"), R"("header" is no field)"},
      {replaced(good, R"("assertion")", R"("\u001b")"), R"(kind is "\u001b", which)"},
      {replaced(good, R"("engine": "states",)", ""), "engine is missing"},
      {replaced(good, R"("thread": 0)", R"("thread": 256)"), "thread is 256, but must be below 16"},
      {replaced(good, R"("thread": 0)", R"("thread": -1)"), "thread is not a whole number"},
      {replaced(good, R"("moves")", R"("cycle_start": 99, "moves")"), "cycle_start is 99"},
  };
  for (const auto& bad : cases) {
    EXPECT_THAT([&] { parse_saved_trace(bad.first, "trace.json"); },
                ThrowsMessage<BadTraceFile>(HasSubstr(bad.second)));
  }
}

TEST(SavedTrace, AScrambledScheduleNeverPasses) {
  const std::string text(find_in_catalogue("park-without-retry")->text);
  const SavedTrace saved = save_trace(check_text(text), std::string(kTestFile), text);
  const std::unique_ptr<Program> program = program_of(text);
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    SavedTrace scrambled = saved;
    auto& [moves, cycle_start] = scrambled.recording.schedule;
    scrambled.recording.signatures.clear();
    moves.resize(1 + random() % (moves.size() + 5));
    moves[random() % moves.size()] = {static_cast<ThreadIndex>(random() % 4),
                                      static_cast<std::uint8_t>(random() % 5 / 2)};
    if (round % 3 == 0) cycle_start = random() % moves.size();
    const Result result = replay_saved(*program, scrambled).result;
    EXPECT_TRUE(result.verdict == Verdict::inconclusive || result.kind == Kind::lost_wakeup);
  }
}

}  // namespace
}  // namespace aqs::check
