// Cases that a reduction could lose, and that random programs seldom have the shape for.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "checker/engines/states/states_engine.hpp"
#include "checker/testing/script.hpp"

namespace aqs::check {
namespace {

using Layer = CheckingLayer;
using testing::ElementsAre;

// No engine writes to a cell's own bytes, so the tests can share these.
Layer::Atomic<Layer::Ptr<Item>> top;
Layer::Atomic<ThreadRef> owner;

SearchResult search(std::vector<Script::Body> bodies) {
  Script program(std::move(bodies));
  return search_states(program, {.jobs = 1});
}

TEST(DeadValues, ANodeThatNobodyReadsStaysFreed) {
  const auto frees_then_writes = [](Shared& shared) {
    const Layer::Ptr<Item> node = Layer::make<Item>();
    Layer::destroy(node);
    shared.flag = 1;
    while (shared.x == 0) continue;
    shared.x = 2;
    node->value = 1;
  };
  const auto rival = [](Shared& shared) {
    while (shared.flag == 0) continue;
    shared.x = 1;
    while (shared.x != 2) continue;
  };
  EXPECT_EQ(search({frees_then_writes, rival}).verdict, Verdict::violated);
}

TEST(PartialOrder, AnUnlinkedNodeIsNotPrivateWhileAnotherThreadMayLinkIt) {
  const auto links_twice = [](Shared& shared) {
    const Layer::Ptr<Item> node = Layer::make<Item>();
    top = node;
    while (shared.x == 0) continue;
    top = node;
    shared.flag = 1;
  };
  const auto unlinks_and_writes = [](Shared& shared) {
    Layer::Ptr<Item> node;
    while (!node) node = top.exchange({});
    shared.x = 1;
    node->value = 1;
  };
  const auto reads = [](Shared& shared) {
    while (shared.flag == 0) continue;
    if (const Layer::Ptr<Item> node = top) report(node->value);
  };
  EXPECT_THAT(search({links_twice, unlinks_and_writes, reads}).outcomes, ElementsAre("0", "1"));
}

TEST(PartialOrder, ALoadThatTellsAnotherOwnerFromNobodyDoesNotCommute) {
  const auto claims = [](Shared& shared) {
    if (shared.x == 1) owner = Layer::current_thread();
  };
  const auto looks = [](Shared& shared) {
    shared.x = 1;
    report(owner.load() ? 1 : 0);
  };
  EXPECT_THAT(search({claims, looks}).outcomes, ElementsAre("0", "1"));
}

}  // namespace
}  // namespace aqs::check
