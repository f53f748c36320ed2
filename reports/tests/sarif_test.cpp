#include "reports/formats/sarif.hpp"

#include <gmock/gmock.h>

#include "reports/tests/samples.hpp"

namespace aqs::check {
namespace {

using samples::result;
using testing::HasSubstr;

std::size_t count(std::string_view text, std::string_view part) {
  std::size_t found = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string_view::npos; ++at) ++found;
  return found;
}

TEST(SarifLimits, ErrorsOutlastWarnings) {
  std::vector<Result> results(4, result(Verdict::inconclusive));
  results.push_back(result(Verdict::violated));
  const std::string log = render_sarif(results, {.results = 2});
  EXPECT_EQ(count(log, "\"ruleId\""), 2);
  EXPECT_THAT(log, HasSubstr("\"ruleId\": \"lost-wakeup\""));
  EXPECT_THAT(log, HasSubstr("leaves out 3 results"));
}

TEST(SarifLimits, StepsGoBeforeResultsDo) {
  const std::vector<Result> results(40, result(Verdict::violated));
  const std::size_t all_steps = count(render_sarif(results), "executionOrder");

  const std::string fewer_steps = render_sarif(results, {.bytes = 100'000});
  EXPECT_LE(fewer_steps.size(), 100'000);
  EXPECT_EQ(count(fewer_steps, "\"ruleId\""), 40);
  EXPECT_THAT(count(fewer_steps, "executionOrder"),
              testing::AllOf(testing::Gt(0), testing::Lt(all_steps)));

  const std::string fewer_results = render_sarif(results, {.bytes = 15'000});
  EXPECT_LE(fewer_results.size(), 15'000);
  EXPECT_THAT(fewer_results, HasSubstr("\"ruleId\""));
  EXPECT_THAT(fewer_results, HasSubstr("leaves out"));
}

TEST(SarifLimits, OneLongTextCostsNoResult) {
  std::vector<Result> results = {result(Verdict::violated)};
  results[0].title = results[0].trace->culprit.text = std::string(200'000, 'x');
  EXPECT_THAT(render_sarif(results, {.bytes = 100'000}), HasSubstr("executionOrder"));
}

TEST(SarifFlows, AStepWithNoLineStillHasAPlace) {
  std::vector<Result> results = {result(Verdict::violated)};
  for (Step& step : results[0].trace->steps) step.source = {};
  results[0].trace->calls[0].source = {};
  const std::string log = render_sarif(results);
  EXPECT_EQ(count(log, "\"uri\": \"tests/a.aqs\""), count(log, "executionOrder") + 1);
}

}  // namespace
}  // namespace aqs::check
