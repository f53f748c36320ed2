// Litmus tests whose outcomes under RC11 are known, on the states engine and on the oracle alike.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>
#include <set>
#include <string>
#include <string_view>
#include <tuple>

#include "checker/driver/check.hpp"
#include "checker/engines/oracle/rc11_oracle.hpp"
#include "scenarios/interpreter/bind.hpp"

namespace aqs::check::oracle {
namespace {

/// `threads` write what they read to a, b, c and d.
void expect_outcome(const std::string& threads, std::string_view outcome, bool allowed) {
  const std::string text = fmt::format(
      "atomic x; atomic y; atomic z; int a; int b; int c; int d\n{}\nfinally {{ assert !({}) }}",
      threads, outcome);
  SCOPED_TRACE(text);
  const auto program = bind_scenario(parse_scenario(text, "litmus.aqs"));
  const Exploration truth = explore_rc11(*program, 100'000);
  ASSERT_TRUE(truth.complete);
  EXPECT_EQ(truth.kinds, allowed ? std::set{Kind::assertion} : std::set<Kind>{});
  const Result result = check(*program, {.memory_model = MemoryModel::rc11, .jobs = 1}).result;
  EXPECT_EQ(result.verdict, allowed ? Verdict::violated : Verdict::verified) << result.stop_reason;
}

constexpr std::array<std::string_view, 3> kStores = {"relaxed", "release", "seq_cst"};
constexpr std::array<std::string_view, 3> kLoads = {"relaxed", "acquire", "seq_cst"};
constexpr std::array<std::string_view, 3> kFences = {"", "fence(acq_rel);", "fence(seq_cst);"};
constexpr int kSeqCst = 2;

/// Calls `visit` with each way to give `kCount` places one of three strengths.
template <std::size_t kCount, class Visit>
void for_all_strengths(Visit visit) {
  std::array<int, kCount> strengths{};
  for (std::size_t carry = 0; carry < kCount;) {
    std::apply(visit, strengths);
    for (carry = 0; carry < kCount && ++strengths[carry] > kSeqCst; ++carry) strengths[carry] = 0;
  }
}

/// Whether two accesses of a thread keep their places in the seq_cst order.
bool in_order(int first, int fence, int second) {
  return fence == kSeqCst || (first == kSeqCst && second == kSeqCst);
}

TEST(Rc11, StoreBuffering) {
  for_all_strengths<4>([](int store, int fence, int load, int other_fence) {
    const int other = other_fence == kSeqCst ? 0 : kSeqCst;
    expect_outcome(fmt::format("thread p {{ x.store(1, {}); {} a = y.load({}) }}\n"
                               "thread q {{ y.store(1, {}); {} b = x.load({}) }}",
                               kStores[store], kFences[fence], kLoads[load], kStores[other],
                               kFences[other_fence], kLoads[other]),
                   "a == 0 && b == 0", !in_order(store, fence, load));
  });
}

TEST(Rc11, MessagePassing) {
  for_all_strengths<4>([](int before, int store, int load, int after) {
    expect_outcome(fmt::format("thread p {{ x.store(1, relaxed); {} y.store(1, {}) }}\n"
                               "thread q {{ a = y.load({}); {} b = x.load(relaxed) }}",
                               kFences[before], kStores[store], kLoads[load], kFences[after]),
                   "a == 1 && b == 0", before + store == 0 || load + after == 0);
  });
}

TEST(Rc11, TwoPlusTwoWrites) {
  for_all_strengths<3>([](int first, int fence, int second) {
    expect_outcome(fmt::format("thread p {{ x.store(1, {}); {} y.store(2, {}) }}\n"
                               "thread q {{ y = 1; x = 2 }}",
                               kStores[first], kFences[fence], kStores[second]),
                   "x == 1 && y == 1", !in_order(first, fence, second));
  });
}

TEST(Rc11, IndependentReadsOfIndependentWrites) {
  for_all_strengths<3>([](int store, int load, int fence) {
    expect_outcome(fmt::format("thread p {{ x.store(1, {0}) }}; thread q {{ y.store(1, {0}) }}\n"
                               "thread r {{ a = x.load({1}); {2} b = y }}\n"
                               "thread s {{ c = y.load({1}); {2} d = x }}",
                               kStores[store], kLoads[load], kFences[fence]),
                   "a == 1 && b == 0 && c == 1 && d == 0", !in_order(store, fence, load));
  });
}

TEST(Rc11, ForbidsLoadBufferingAndIncoherence) {
  expect_outcome(
      "thread p { a = x.load(relaxed); y.store(1, relaxed) }\n"
      "thread q { b = y.load(relaxed); x.store(1, relaxed) }",
      "a == 1 && b == 1", false);
  expect_outcome(
      "thread p { x.store(1, relaxed) }; thread q { a = x.load(relaxed); b = x.load(relaxed) }",
      "a == 1 && b == 0", false);
  expect_outcome("thread p[2] { x.fetch_add(1, relaxed) }", "x == 1", false);
}

TEST(Rc11, OnlyUpdatesContinueAReleaseSequence) {
  const std::string reader = "thread q { a = y.load(acquire); b = x.load(relaxed) }\n";
  const std::string writer = "thread p { x.store(1, relaxed); y.store(1, release); ";
  expect_outcome(reader + writer + "y.store(2, relaxed) }", "a == 2 && b == 0", true);
  expect_outcome(reader + writer + "}; thread r { y.fetch_add(1, relaxed) }", "a == 2 && b == 0",
                 false);
}

TEST(Rc11, ASeqCstAccessMayMissASeqCstStoreThatHasRun) {
  expect_outcome("thread p { x = 1; y.store(1, relaxed) }; thread q { a = y.load(relaxed); b = x }",
                 "a == 1 && b == 0", true);
  // Z6.U, which the compilation to Power allows.
  expect_outcome(
      "thread p { x = 1; y.store(1, release) }\n"
      "thread q { a = y.fetch_add(1); b = y.load(relaxed) }\n"
      "thread r { y = 3; c = x }",
      "a == 1 && b == 3 && c == 0", true);
}

TEST(Rc11, AFenceFollowsAllThatItsThreadsStoreFollows) {
  expect_outcome(
      "thread p { x = 1; fence(seq_cst); y.store(0, relaxed) }\n"
      "thread q { y = 1; a = x }; thread r { b = x.load(acquire) }",
      "a == 0 && y == 1", false);
}

TEST(Rc11, FencesSynchroniseThroughAnInterruptFlag) {
  expect_outcome(
      "thread p { x.store(1, relaxed); fence(release); a = interrupted() }\n"
      "thread q { interrupt p; fence(acquire); x.store(2, relaxed) }",
      "a == 0 && x == 1", false);
}

TEST(Rc11, ARelaxedStoreOfTheSameValueEndsWhatAReaderLearns) {
  const std::string reader = "thread q { a = y; b = x }\n";
  expect_outcome(reader + "thread p { x = 1; y = 1; y.store(1, relaxed) }", "a && !b", true);
  expect_outcome(reader + "thread p { x = 1; y = 1; y.store(1, release) }", "a && !b", false);
}

}  // namespace
}  // namespace aqs::check::oracle
