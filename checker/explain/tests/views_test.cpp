// A trace knows a queue by what it declares, and never by what its variables are called.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "checker/testing/script.hpp"
#include "models/layer/checked.hpp"
#include "models/views/queue_view.hpp"

namespace aqs::check {
namespace {

template <class State>
struct Gate : Synchronizer<Gate<State>, CheckingLayer, State> {
  bool try_acquire(State /*amount*/) {
    this->set_owner(this->current_thread());
    return this->state() != 0;
  }
};

/// Runs thread "a" until it hangs.
Trace trace_until_hang(const Script::Body& body) {
  Script script({body});
  for (std::string moves; moves.size() < 100; moves += 'a') {
    if (Counterexample run = script.play(moves); run.kind) return run.trace;
  }
  ADD_FAILURE() << "it never hung";
  return {};
}

TEST(Views, NeighbouringSynchronizersOfEitherWidthKeepTheirOwnCells) {
  static struct {
    Gate<int> narrow;
    Gate<std::int64_t> wide;
  } gates;
  for (const bool waits_on_wide : {false, true}) {
    const Trace trace = trace_until_hang([=](Shared&) {
      // The other's state is met first, so that going by distance would mix the two up.
      waits_on_wide ? void(gates.narrow.state()) : void(gates.wide.state());
      waits_on_wide ? gates.wide.acquire(1) : gates.narrow.acquire(1);
    });
    const std::vector<QueuePicture>& queues = trace.steps.back().queues;
    ASSERT_EQ(queues.size(), 2U);
    EXPECT_THAT(queues[0], testing::FieldsAre("sync", "0", "", "", "", testing::IsEmpty(), "jdk8"));
    EXPECT_THAT(queues[1], testing::FieldsAre("sync#2", "0", "a", "dummy", "node(a)",
                                              testing::SizeIs(2), "jdk8"));
  }
}

TEST(Views, AUsersVariablesAreNoQueueWhateverTheyAreCalled) {
  struct Link {
    CheckingLayer::Atomic<int, "hazard"> hazard;
  };
  static CheckingLayer::Atomic<int, "state"> state;
  static CheckingLayer::Atomic<CheckingLayer::Ptr<Link>, "head"> head;
  const Trace trace = trace_until_hang([](Shared&) {
    const auto link = CheckingLayer::make<Link>();
    state = 1;
    head = link;
    link->hazard = 2;
    CheckingLayer::park();
  });
  ASSERT_EQ(trace.steps.size(), 4U);
  EXPECT_THAT(trace.steps.back().queues, testing::IsEmpty());
  EXPECT_EQ(trace.steps[1].role, FieldRole::none);
  EXPECT_EQ(trace.steps[2].target, "Link(a).hazard");
}

TEST(Views, AStepSaysWhatItIsAsData) {
  static Gate<int> gate;
  const Trace trace = trace_until_hang([](Shared&) { gate.acquire(1); });
  const auto asks = std::ranges::find(trace.steps, "SIGNAL", &Step::value);
  ASSERT_NE(asks, trace.steps.end());
  EXPECT_EQ(asks->action, Action::swap);
  EXPECT_EQ(asks->role, FieldRole::status);
  EXPECT_EQ(asks->order, std::memory_order::seq_cst);
  EXPECT_EQ(asks->algorithm_step->jdk_method, "shouldParkAfterFailedAcquire");
  EXPECT_EQ(trace.steps.front().order, std::memory_order::relaxed);
  EXPECT_EQ(trace.steps.back().action, Action::park);
}

TEST(Views, TheCoreHasEachStepThatItsViewDescribes) {
  std::string core;
  for (const EmbeddedFile& file : library_sources()) {
    if (file.path.starts_with(kCoreView.source_folder)) core += file.text;
  }
  for (const AlgorithmStep& step : kCoreView.steps) {
    EXPECT_THAT(core, testing::HasSubstr(" " + std::string(step.function) + "("));
    EXPECT_THAT(core, testing::HasSubstr("`" + std::string(step.jdk_method) + "`"));
  }
}

}  // namespace
}  // namespace aqs::check
