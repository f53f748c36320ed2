#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <chrono>
#include <limits>

#include "models/layer/checked.hpp"
#include "models/specs/barrier_specification.hpp"
#include "models/specs/linearization_monitor.hpp"
#include "models/specs/queue_inspector.hpp"
#include "models/specs/specifications.hpp"
#include "models/tests/in_turn.hpp"

namespace aqs::check {
namespace {

using namespace specifications;
using testing::HasSubstr;

constexpr CallSite kCall{"f()"};
constexpr int kOneRead = 1 << 16;

enum class End : std::uint8_t { completed, failed, interrupted, threw };
enum class Flag : std::uint8_t { ignored, clear, swallowed, restored };

/// A call, as the accesses that it makes and the way it ends.
struct Call {
  const Specification& specification;
  CallKind kind = CallKind::action;
  int amount = 1;
  Holds holds;
  std::vector<int> states;  ///< It reads the first, and writes the others.
  Flag flag = Flag::ignored;
  End end = End::completed;
  int result = 0;
  bool may_defer = false;
};

std::string judge(const Call& call) {
  CheckedAtomic<int> state(call.states.empty() ? 0 : call.states[0]);
  const CallContract contract{kCall, &call.specification, call.kind, state.address(),
                              call.may_defer};
  return InTurn().thread([&] {
    if (call.flag >= Flag::swallowed) detail::restore_interrupt<CheckingLayer>();
    const LinearizationMonitor watch(contract, {call.amount, call.holds});
    if (call.flag != Flag::ignored) CheckingLayer::take_interrupt();
    if (call.flag == Flag::restored) detail::restore_interrupt<CheckingLayer>();
    if (!call.states.empty()) static_cast<void>(state.load());
    for (std::size_t next = 1; next < call.states.size(); ++next) state.store(call.states[next]);
    switch (call.end) {
      case End::completed: return watch.completed(call.result);
      case End::failed: return watch.failed();
      case End::interrupted: return watch.was_interrupted();
      case End::threw: return watch.threw();
    }
  });
}

TEST(LinearizationMonitor, AllowsWhatTheSpecificationDoes) {
  const int most = std::numeric_limits<int>::max();
  for (const Call& call : std::vector<Call>{
           {.specification = kLock, .states = {0, 1}},
           {.specification = kLock, .holds = {1}, .states = {1, 2}},
           {.specification = kLock, .kind = CallKind::attempt, .states = {1}, .end = End::failed},
           {.specification = kUnlock, .end = End::threw},
           {.specification = kReadLock, .holds = {1}, .states = {1, kOneRead + 1}},
           {.specification = kWait, .holds = {2, 1}, .states = {kOneRead + 2, 0, kOneRead + 2}},
           {.specification = kAcquire, .amount = 2, .states = {3, 1}, .flag = Flag::restored},
           {.specification = kRelease, .states = {most}, .end = End::threw},
           {.specification = kWriteLock,
            .holds = {kOneRead - 1},
            .states = {kOneRead - 1},
            .end = End::threw},
           {.specification = kReadLock, .states = {-kOneRead}, .end = End::threw},
           {.specification = kDrain, .states = {-1, 0, 0}, .result = -1},
           {.specification = kCountDown, .states = {0}}}) {
    EXPECT_EQ(judge(call), "") << testing::PrintToString(call.states);
  }
}

TEST(LinearizationMonitor, CatchesBrokenExclusion) {
  EXPECT_EQ(judge({.specification = kLock, .states = {1, 2}}),
            "f() changed the state from 1 to 2, but it may not go ahead while the state is 1");
  EXPECT_THAT(judge({.specification = kLock, .states = {1, 1}}), HasSubstr("without having taken"));
  EXPECT_THAT(
      judge({.specification = kWriteLock, .holds = {0, 1}, .states = {kOneRead, kOneRead + 1}}),
      HasSubstr("may not go ahead"));
  EXPECT_THAT(judge({.specification = kReadLock, .states = {1, kOneRead + 1}}),
              HasSubstr("may not go ahead"));
  EXPECT_THAT(judge({.specification = kUnlock, .holds = {2}, .states = {2, 0}}),
              HasSubstr("should have left 1"));
  EXPECT_THAT(judge({.specification = kAwait, .states = {1}}), HasSubstr("without having taken"));
}

TEST(LinearizationMonitor, CatchesWrongPermitCounts) {
  EXPECT_THAT(judge({.specification = kAcquire, .amount = 2, .states = {1, -1}}),
              HasSubstr("may not go ahead"));
  EXPECT_THAT(judge({.specification = kRelease, .states = {0, 1, 2}}), HasSubstr("again"));
  EXPECT_THAT(judge({.specification = kCountDown, .states = {0, -1}}),
              HasSubstr("should have left 0"));
  EXPECT_THAT(judge({.specification = kAcquire,
                     .kind = CallKind::attempt,
                     .states = {1, 0},
                     .end = End::failed}),
              HasSubstr("had changed the state"));
}

TEST(LinearizationMonitor, CatchesWrongResults) {
  EXPECT_THAT(judge({.specification = kState, .states = {3}, .result = 2}),
              HasSubstr("should have returned 3"));
  EXPECT_THAT(judge({.specification = kHoldCount, .holds = {2}, .result = 1}),
              HasSubstr("should have returned 2"));
  Call refusal{
      .specification = kLock, .kind = CallKind::attempt, .states = {0}, .end = End::failed};
  EXPECT_THAT(judge(refusal), HasSubstr("never saw a state"));
  refusal.may_defer = true;
  EXPECT_EQ(judge(refusal), "");
}

TEST(LinearizationMonitor, CatchesMissingAndNeedlessExceptions) {
  EXPECT_THAT(judge({.specification = kNotify}), HasSubstr("should have thrown"));
  EXPECT_THAT(judge({.specification = kUnlock, .states = {1, 0}}), HasSubstr("may not do"));
  EXPECT_THAT(judge({.specification = kLock, .end = End::threw}), HasSubstr("called correctly"));
}

TEST(LinearizationMonitor, CatchesAWaitThatLosesHolds) {
  Call wait{.specification = kWait, .holds = {2}, .states = {2, 0, 1}};
  EXPECT_THAT(judge(wait), HasSubstr("should have left 2"));
  wait.states = {2, 0};
  EXPECT_THAT(judge(wait), HasSubstr("returned without the lock"));
  wait.end = End::failed;
  EXPECT_THAT(judge(wait), HasSubstr("ended without the lock"));
}

TEST(LinearizationMonitor, CatchesMishandledInterrupts) {
  Call lock{.specification = kLock, .states = {0, 1}, .flag = Flag::swallowed};
  EXPECT_THAT(judge(lock), HasSubstr("lost an interrupt"));
  lock.end = End::interrupted;
  EXPECT_THAT(judge(lock), HasSubstr("which it cannot be"));
  lock.kind = CallKind::interruptible;
  EXPECT_THAT(judge(lock), HasSubstr("had changed the state"));
  lock.states = {1};
  EXPECT_EQ(judge(lock), "");
  lock.flag = Flag::clear;
  EXPECT_THAT(judge(lock), HasSubstr("without taking an interrupt"));
  EXPECT_THAT(judge({.specification = kLock, .kind = CallKind::interruptible, .states = {0, 1}}),
              HasSubstr("without looking for an interrupt"));
}

class Queue : public testing::Test {
 protected:
  using Ref = detail::NodeRef<CheckingLayer>;

  Queue() {
    runtime_.thread(
        [&] { static_cast<void>(semaphore_.try_acquire_for(std::chrono::seconds(1))); });
  }

  void add_waiter() {
    ASSERT_EQ(runtime_.thread([&] { semaphore_.acquire(); }), "parked");
  }
  auto tail() { return Inspector::tail(Inspector::base_of(semaphore_)); }
  std::string at_rest(bool overlap) {
    return runtime_.thread([&] { view_.check_at_rest(kCall, overlap); });
  }

  InTurn runtime_;
  BasicSemaphore<CheckingLayer> semaphore_{0};
  QueueInspector view_{Inspector::base_of(semaphore_)};
};

TEST_F(Queue, HasOnlyCancelledNodesAtRest) {
  EXPECT_EQ(at_rest(false), "");
  add_waiter();
  EXPECT_THAT(at_rest(true), HasSubstr("not cancelled"));
  runtime_.thread([&] { tail()->status.store(detail::Status::cancelled); });
  EXPECT_EQ(at_rest(true), "");
  EXPECT_THAT(at_rest(false), HasSubstr("still holds a cancelled node"));
  runtime_.thread([&] { tail()->prev.store(nullptr); });
  EXPECT_THAT(at_rest(true), HasSubstr("no path of prev links"));
}

TEST_F(Queue, HasABareHeadAtRest) {
  runtime_.thread([&] { tail()->thread.store(CheckingLayer::current_thread()); });
  EXPECT_THAT(at_rest(false), HasSubstr("still names a thread"));
  runtime_.thread([&] { tail()->prev.store(Ref(tail())); });
  EXPECT_THAT(at_rest(false), HasSubstr("still linked to older nodes"));
}

TEST_F(Queue, FollowsTheLastWaiterUntilItLeaves) {
  const auto observe = [&](auto look) {
    decltype(look()) seen{};
    runtime_.thread([&] { seen = look(); });
    return seen;
  };
  EXPECT_EQ(observe([&] { return view_.last_waiter(); }), 0U);
  add_waiter();
  const Word first = observe([&] { return view_.last_waiter(); });
  add_waiter();
  const Word second = observe([&] { return view_.last_waiter(); });
  runtime_.thread([&] { tail()->thread.store({}); });
  EXPECT_EQ(observe([&] { return view_.last_waiter(); }), first);
  EXPECT_TRUE(observe([&] { return view_.still_waits(first); }));
  EXPECT_FALSE(observe([&] { return view_.still_waits(second); }));
}

/// In `events`, 'a' is an arrival, a digit a return, 'x' an exception, 'c' a cause to break, and
/// 'b' a sight of the broken barrier.
std::string judge_barrier(std::string_view events) {
  const BarrierSpecification specification(2);
  return InTurn().thread([&] {
    for (const char event : events) {
      switch (event) {
        case 'a': specification.arriving(); break;
        case 'x': specification.left_by_exception(kCall); break;
        case 'c': specification.saw_cause_to_break(); break;
        case 'b': specification.saw_broken(); break;
        default: specification.passed(kCall, event - '0');
      }
    }
    specification.check_at_rest(kCall);
  });
}

TEST(BarrierSpecification, AllowsRoundsThatOverlapOrBreak) {
  EXPECT_EQ(judge_barrier("aa0a1a01"), "");
  EXPECT_EQ(judge_barrier("aaxbxcaa10"), "");
}

TEST(BarrierSpecification, CatchesEachBrokenPromise) {
  EXPECT_THAT(judge_barrier("a0"), HasSubstr("lacks a party"));
  EXPECT_THAT(judge_barrier("aa00"), HasSubstr("same index twice"));
  EXPECT_THAT(judge_barrier("aa2"), HasSubstr("no party can have"));
  EXPECT_THAT(judge_barrier("aa0x"), HasSubstr("had tripped"));
  EXPECT_THAT(judge_barrier("aa0"), HasSubstr("only some of the parties"));
  EXPECT_THAT(judge_barrier("axb"), HasSubstr("broke, though nobody"));
}

}  // namespace
}  // namespace aqs::check
