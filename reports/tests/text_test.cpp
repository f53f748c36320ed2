#include "reports/terminal/render.hpp"

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

#include "reports/results/names.hpp"
#include "reports/results/standing.hpp"
#include "reports/tests/samples.hpp"
#include "reports/text/columns.hpp"
#include "reports/text/phrases.hpp"
#include "reports/text/printable.hpp"

namespace aqs::check {
namespace {

using samples::result;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// With AQS_UPDATE_EXPECTED set, rewrites the file first.
void expect_as_in(const char* name, const std::string& text) {
  const auto path = std::filesystem::path(AQS_EXPECTED_FOLDER) / name;
  if (std::getenv("AQS_UPDATE_EXPECTED") != nullptr) std::ofstream(path) << text;
  std::ostringstream expected;
  expected << std::ifstream(path).rdbuf();
  EXPECT_EQ(text, expected.str()) << name;
}

TEST(TraceText, IsAsInTheExpectedFiles) {
  expect_as_in("five-threads-120.txt", render_result(result(Verdict::violated)));
  expect_as_in("five-threads-80.txt", render_trace(samples::crowded_hang(), {.width = 80}));
  expect_as_in("spin.txt", render_trace(samples::spinning()));
}

TEST(TraceText, FitsEveryWidth) {
  for (std::size_t width = 60; width <= 200; ++width) {
    std::istringstream text(render_trace(samples::crowded_hang(), {.width = width}));
    for (std::string line; std::getline(text, line);) {
      ASSERT_LE(display_width(line), width) << line;
      ASSERT_FALSE(line.ends_with(' ')) << line;
    }
  }
}

TEST(TraceText, HasColourOnlyWhenAsked) {
  EXPECT_THAT(render_result(result(Verdict::violated)), Not(HasSubstr("\x1b")));
  EXPECT_THAT(render_result(result(Verdict::violated), {.color = true}),
              HasSubstr("\x1b[31mviolated"));
}

TEST(TraceText, WithNoStepsIsItsExplanation) {
  EXPECT_EQ(render_trace({.explanation = "It crashed."}), "  It crashed.\n");
}

TEST(TraceText, LetsNoFieldControlTheTerminal) {
  const std::string raw = "\x1b[2J\r\xc2\x9b";
  Result tainted = result(Verdict::violated);
  Trace& trace = *tainted.trace;
  QueuePicture& queue = trace.steps.back().queues.front();
  for (std::string* field :
       {&tainted.scenario, &tainted.title, &tainted.fault, &tainted.reproduce,
        &tainted.engine_history, &tainted.assumptions[0], &trace.threads[0], &trace.explanation,
        &trace.culprit.file, &trace.culprit.text, &trace.calls[0].text, &*trace.calls[0].result,
        &trace.steps[1].text, &trace.steps[1].remark, &trace.steps[1].function,
        &trace.steps[1].switch_reason, &trace.steps[1].source.file, &queue.object,
        &queue.nodes[2].thread}) {
    *field += raw;
  }
  const std::string text = render_result(tainted) + render_summary({&tainted, 1});
  EXPECT_EQ(text.find_first_of("\x1b\r\x9b"), std::string::npos);
  EXPECT_THAT(text, HasSubstr(R"(\x1b[2J\x0d\u009b)"));
}

TEST(ResultText, OfAListIsAsInTheExpectedFile) {
  const std::vector results{result(Verdict::verified),
                            result(Verdict::passed),
                            result(Verdict::violated),
                            result(Verdict::violated, Kind::lost_wakeup),
                            result(Verdict::violated, Kind::deadlock),
                            result(Verdict::verified, Kind::deadlock),
                            result(Verdict::inconclusive)};
  std::string text;
  for (const Result& each : results) text += render_headline(each, {}, 8);
  expect_as_in("list.txt", text + render_summary(results));
}

TEST(Standing, ComparesTheKindWithTheExpectation) {
  EXPECT_EQ(standing_of(result(Verdict::verified)), Standing::as_expected);
  EXPECT_EQ(standing_of(result(Verdict::passed)), Standing::as_expected);
  EXPECT_EQ(standing_of(result(Verdict::violated, Kind::lost_wakeup)), Standing::as_expected);
  EXPECT_EQ(standing_of(result(Verdict::violated)), Standing::unexpected);
  EXPECT_EQ(standing_of(result(Verdict::violated, Kind::deadlock)), Standing::unexpected);
  EXPECT_EQ(standing_of(result(Verdict::passed, Kind::deadlock)), Standing::unexpected);
  EXPECT_EQ(standing_of(result(Verdict::inconclusive, Kind::deadlock)), Standing::inconclusive);
}

TEST(Names, AreReadAsTheyAreWritten) {
  for (const Kind kind : kAllKinds) EXPECT_EQ(parse_kind(name_of(kind)), kind);
  EXPECT_EQ(parse_kind("data-race"), Kind::data_race);
  EXPECT_EQ(parse_kind("data_race"), std::nullopt);
  EXPECT_EQ(parse_engine("relacy"), Engine::relacy);
}

TEST(PlainText, EscapesWhatIsNotText) {
  EXPECT_EQ(printable_line("é→線程\tok\n"), R"(é→線程 ok\x0a)");
  EXPECT_EQ(printable_lines("a\tb\n\a"), "a\tb\n\\x07");
  EXPECT_EQ(printable_line("\xff\xc0\xaf\xed\xa0\x80\xe2\x86"),
            R"(\xff\xc0\xaf\xed\xa0\x80\xe2\x86)");
  EXPECT_EQ(printable_line("\x85\xc2\x85\xef\xbf\xbd"), "\\x85\\u0085\xef\xbf\xbd");
  EXPECT_EQ(printable_line("\xe2\x80\xa8\xef\xbf\xbf"), R"(\u2028\uffff)");
}

TEST(PlainText, IsMeasuredInColumns) {
  EXPECT_EQ(display_width("線程e\xcc\x81"), 5);
  EXPECT_THAT(wrapped("one two three", 7, 2), ElementsAre("one two", "  three"));
  EXPECT_THAT(wrapped("線程線", 5), ElementsAre("線程", "線"));
  EXPECT_EQ(counted(1, "states"), "1 state");
  EXPECT_EQ(counted(1002003, "states"), "1,002,003 states");
}

TEST(PlainText, OfAnyBytesWrapsWithoutLoss) {
  std::mt19937 random(1);
  for (int round = 0; round < 500; ++round) {
    std::string bytes(random() % 60, ' ');
    for (char& byte : bytes) byte = random() % 4 == 0 ? ' ' : static_cast<char>(random());
    std::string text = printable_line(bytes);
    ASSERT_EQ(printable_line(text), text);
    const std::size_t width = 4 + random() % 20;
    std::string rejoined;
    for (const std::string& line : wrapped(text, width, 2)) {
      ASSERT_LE(display_width(line), width);
      rejoined += line;
    }
    std::erase(text, ' ');
    std::erase(rejoined, ' ');
    ASSERT_EQ(rejoined, text);
  }
}

}  // namespace
}  // namespace aqs::check
