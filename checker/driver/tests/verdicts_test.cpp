// Small scenarios on which every engine, with and without its reductions, must agree.

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "checker/driver/tests/check_text.hpp"

namespace aqs::check {
namespace {

void expect_always(std::optional<Kind> kind, const std::string& text) {
  for (const bool reductions : {true, false}) {
    for (const SearchOptions& options :
         {SearchOptions{.reductions = reductions},
          {.engine = Engine::relacy, .reductions = reductions},
          {.engine = Engine::relacy, .reductions = reductions, .search = RelacySearch::full}}) {
      const Result result = check_text(text, options).result;
      EXPECT_EQ(result.kind, kind) << text;
      EXPECT_EQ(result.stop_reason, "") << text;
    }
  }
}

TEST(Verdicts, AVariableIsUsedAfterItIsDestroyed) {
  for (const std::string type : {"int", "atomic"}) {
    for (const std::string use : {"let r = x", "x = 1"}) {
      const std::string user = fmt::format(
          "atomic closed(0); {} x(0); thread user {{ if closed == 0 {{ {} }} }}\n", type, use);
      expect_always(Kind::memory, user + "thread closer { closed = 1; destroy x }");
      expect_always(std::nullopt, user + "thread closer { closed = 1; join user; destroy x }");
    }
  }
}

TEST(Verdicts, ALoopThatWritesWhatNobodyReadsIsALivelock) {
  for (const std::string body : {"busy = 1", "busy = 1; busy = 2", "plain = 1", "unpark t"}) {
    const std::string spinner =
        "atomic stop(0); atomic busy(0); int plain(0); thread t { while stop == 0 { " + body +
        " } }";
    expect_always(Kind::livelock, spinner);
    expect_always(std::nullopt, spinner + "\nthread stopper { stop = 1 }");
  }
}

TEST(Verdicts, ALivelocksExplanationNamesOnlyWhatTheLoopReads) {
  const Result result =
      check_text("atomic stop(0); atomic busy(0); thread t { while stop == 0 { busy = 1 } }")
          .result;
  EXPECT_THAT(result.trace.value().explanation, testing::HasSubstr("stop = 0"));
  EXPECT_THAT(result.trace.value().explanation, testing::Not(testing::HasSubstr("busy")));
}

}  // namespace
}  // namespace aqs::check
