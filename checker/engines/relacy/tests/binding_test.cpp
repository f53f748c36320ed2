#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>

#include "checker/engines/relacy/tests/programs.hpp"
#include "models/runtime/thread_heap.hpp"

namespace aqs::check::programs {
namespace {

using testing::HasSubstr;

TEST(Parker, OrdersTheUnparkBeforeTheParkAndNothingElse) {
  const auto write = [](Shared& shared) { shared.data.store(1); };
  const auto unpark = [](Shared&) { Layer::unpark(ThreadRef(thread_word(0))); };
  const auto park = [](Shared&) { Layer::park(); };
  const auto then = [](const Script::Body& first, const Script::Body& second) {
    return [=](Shared& shared) { first(shared), second(shared); };
  };
  EXPECT_EQ(checked({then(park, write), then(write, unpark)}).verdict, Verdict::verified);
  EXPECT_EQ(checked({then(write, park), then(unpark, write)}).kind, Kind::data_race);
}

TEST(Threads, SpawnAndJoinOrderAccessesAndChildrenSeeTheParentsStack) {
  static const int* argument = nullptr;
  const auto parent = [](bool joins) {
    return [joins](Shared& shared) {
      const int local = 5;
      argument = &local;
      shared.data.store(1);
      perform({.kind = OpKind::spawn, .operand = thread_word(1)});
      if (joins) perform({.kind = OpKind::join, .operand = thread_word(1)});
      if (shared.data.load() != 6 && joins) fail(Failure::assertion, "the child's write is lost");
    };
  };
  const auto child = [](Shared& shared) { shared.data.store(shared.data.load() + *argument); };
  EXPECT_EQ(checked({parent(true), child}, {Start::free, Start::spawned}).verdict,
            Verdict::verified);
  EXPECT_EQ(checked({parent(false), child}, {Start::free, Start::spawned}).kind, Kind::data_race);
}

TEST(Threads, AllocateFromTheirOwnHeapAndNotRelacys) {
  const auto body = [](Shared&) {
    const auto block = std::make_unique<int>();
    x.store(1);
    if (ThreadHeap::owner_of(reinterpret_cast<Address>(block.get())) == nullptr) {
      fail(Failure::assertion, "another operator new is in use");
    }
  };
  EXPECT_EQ(checked({body, body}).verdict, Verdict::verified);
}

TEST(Nodes, AnAccessAfterAFreeIsFound) {
  static Layer::Atomic<Layer::Ptr<Item>, "top"> top;
  const auto maker = [](Shared&) {
    const auto item = Layer::make<Item>();
    top.store(item);
    top.store(nullptr);
    Layer::destroy(item);
  };
  const auto user = [](Shared&) {
    if (const auto item = top.load()) item->value.store(1);
  };
  EXPECT_EQ(checked({user, maker}).kind, Kind::memory);
}

TEST(Owners, AThreadFindsItselfWhereAnotherPutIt) {
  const auto asker = [](Shared&) {
    seen[0].store(owner.load(Order::relaxed) == Layer::current_thread() ? 1 : 0);
  };
  const auto setter = [](ThreadIndex thread) {
    return [thread](Shared&) { owner.store(ThreadRef(thread_word(thread)), Order::relaxed); };
  };
  const auto tester = [](Shared&) {
    x.store(1);
    seen[0].store(owner.load(Order::relaxed) ? 1 : 0);
  };
  const auto late_setter = [&](Shared& shared) { seen[1].store(x.load()), setter(1)(shared); };
  for (const RelacySearch search : {RelacySearch::dpor, RelacySearch::full}) {
    EXPECT_EQ(explore({asker, setter(0)}, 1, options_for(search)).outcomes, (Outcomes{"0", "1"}));
    EXPECT_EQ(explore({asker, setter(1)}, 1, options_for(search)).outcomes, Outcomes{"0"});
    EXPECT_EQ(explore({tester, late_setter}, 2, options_for(search)).outcomes,
              all_bits_except(2, {}));
  }
}

TEST(Spins, AnExchangeLockIsExhaustedUnderItsOrders) {
  const auto locker = [](Order acquire) {
    return [acquire](Shared& shared) {
      while (x.exchange(1, acquire) != 0) {
      }
      shared.data.store(shared.data.load() + 1);
      x.store(0, Order::release);
    };
  };
  const auto sound = locker(Order::acquire);
  EXPECT_EQ(checked({sound, sound, sound}).verdict, Verdict::verified);
  EXPECT_EQ(checked({locker(Order::relaxed), locker(Order::relaxed)}).kind, Kind::data_race);
}

TEST(Spins, OneThatKeepsItsLatestNodeEnds) {
  const auto waiter = [](Shared&) {
    Layer::Ptr<Item> latest;
    do {
      latest = Layer::make<Item>();
      if (latest->value.exchange(1) != 0) fail(Failure::assertion, "a new node is not zero");
    } while (x.load() == 0);
  };
  EXPECT_EQ(checked({waiter, [](Shared&) { x.store(1); }}).verdict, Verdict::verified);
  EXPECT_EQ(checked({waiter}).kind, Kind::livelock);
}

TEST(Spins, ACountThatPassesFromNodeToNodeIsNoSpin) {
  const auto counter = [](Shared&) {
    for (auto last = Layer::make<Item>(); last->value.load() < 20;) {
      const auto next = Layer::make<Item>();
      next->value.store(last->value.load() + 1);
      last = next;
    }
    fail(Failure::assertion, "the loop ends");
  };
  EXPECT_EQ(checked({counter}).kind, Kind::assertion);
}

TEST(Spins, AnOldValueIsNotReadForEver) {
  const auto waiter = [](Shared&) {
    while (y.load(Order::relaxed) == 0 || x.load(Order::relaxed) == 0) {
    }
  };
  const auto setter = [](Shared&) { relaxed_put(x, 1), relaxed_put(y, 1); };
  EXPECT_EQ(checked({waiter, setter}).verdict, Verdict::verified);
  for (const RelacySearch search : {RelacySearch::bounded, RelacySearch::random}) {
    SearchOptions options = options_for(search);
    options.runs = 200;
    EXPECT_EQ(checked({waiter, setter}, {}, options).verdict, Verdict::passed);
  }
}

TEST(Failures, AThreadsCrashIsAViolation) {
  const auto crasher = [](Shared&) {
    if (x.load() == 1) std::raise(SIGSEGV);
  };
  EXPECT_EQ(checked({crasher, [](Shared&) { x.store(1); }}).kind, Kind::memory);
}

TEST(Failures, AWorkersDeathIsInconclusive) {
  const Result result = checked({[](Shared&) { std::raise(SIGKILL); }});
  EXPECT_EQ(result.verdict, Verdict::inconclusive);
  EXPECT_THAT(result.stop_reason, HasSubstr("signal 9"));
}

TEST(Failures, AProgramThatDoesNotRepeatItselfIsInconclusive) {
  static int runs = 0;
  const auto fickle = [](Shared&) {
    x.store(1);
    if (++runs % 2 == 0) perform({.kind = OpKind::choose});
    x.store(2), x.store(3);
  };
  SearchOptions options = options_for();
  options.reductions = false;
  const Result result = checked({fickle, [](Shared&) { x.store(4); }}, {}, options);
  EXPECT_EQ(result.verdict, Verdict::inconclusive);
  EXPECT_THAT(result.stop_reason, HasSubstr("twice"));
}

TEST(Failures, ARefusalReachesTheCaller) {
  EXPECT_THAT([] { checked({[](Shared&) { refuse("no such thing"); }}); },
              testing::ThrowsMessage<Refused>(HasSubstr("no such thing")));
}

}  // namespace
}  // namespace aqs::check::programs
