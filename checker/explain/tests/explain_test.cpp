#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/ptrace.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>

#include "checker/explain/wording.hpp"
#include "checker/testing/script.hpp"

namespace aqs::check {
namespace {

using Layer = CheckingLayer;
using Order = std::memory_order;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr Order kRelaxed = Order::relaxed;
constexpr ThreadRef kA(thread_word(0));
constexpr ThreadRef kB(thread_word(1));

void fail_now() { fail(Failure::assertion, "as planned"); }

std::vector<std::string> texts_of(const Counterexample& run) {
  std::vector<std::string> texts;
  texts.reserve(run.trace.steps.size());
  for (const Step& step : run.trace.steps) texts.push_back(step.text);
  return texts;
}

TEST(Replayer, TellsEachAccessInWords) {
  Script script({[](Shared& s) {
    int expected = s.x.load() + 1;
    s.x.compare_exchange_strong(expected, 2);
    s.x.compare_exchange_strong(expected, -3);
    s.x.fetch_add(1);
    fail_now();
  }});
  const Counterexample run = script.play("aaaaa");
  EXPECT_EQ(run.kind, Kind::assertion);
  EXPECT_THAT(texts_of(run), ElementsAre("read x = 0", "CAS x: 1 → 2 fails, it is 0",
                                         "CAS x: 0 → -3", "x: -3 → -2", "assertion fails"));
  EXPECT_THAT(run.recording.signatures,
              ElementsAre("load x", "cas x 1 2", "cas x 0 -3", "add x 1", "fail"));
}

TEST(Replayer, ShowsAPointerWithoutItsAddress) {
  static Layer::Atomic<Shared*, "top"> top;
  Script script({[](Shared& s) { top.store(&s), fail_now(); }});
  EXPECT_EQ(script.play("aa").trace.steps.at(0).text, "top: 0 → &object1");
}

TEST(Replayer, GhostsStayOutOfTheTraceAndOrderNothing) {
  const auto touch_flag = [](Shared& s) {
    const GhostScope ghost;
    s.flag.fetch_add(1);
  };
  Script script({[&](Shared& s) { s.data.store(1), touch_flag(s); },
                 [&](Shared& s) { touch_flag(s), s.data.store(2); }});
  const Counterexample run = script.play("aabb");
  EXPECT_EQ(run.kind, Kind::data_race);
  EXPECT_THAT(texts_of(run), ElementsAre("data: 0 → 1", "data: 1 → 2"));
  EXPECT_EQ(run.trace.explanation,
            "b writes data, and nothing orders that after a's write at step 1.");
}

TEST(Replayer, RejectsEachKindOfIllegalMove) {
  Script script({[](Shared&) { Layer::park(); }, [](Shared& s) { s.x = 1; }, [](Shared&) {}},
                {Start::free, Start::free, Start::last});
  EXPECT_EQ(script.play("a").misfit, "at step 2: a is still blocked");
  EXPECT_THAT(script.play("a1").misfit, HasSubstr("no choice 1"));
  EXPECT_THAT(script.play("a2").misfit, HasSubstr("no choice 2"));
  EXPECT_THAT(script.play("bb").misfit, HasSubstr("b has ended"));
  EXPECT_THAT(script.play("c").misfit, HasSubstr("c has not started"));
  EXPECT_THAT(script.play("d").misfit, HasSubstr("no thread 3"));
  EXPECT_THAT(script.play("").misfit, HasSubstr("b can still run"));
  EXPECT_EQ(script.play("b").kind, Kind::deadlock);
}

TEST(Replayer, ATimedParkEndsStagingAndThenIsNoHang) {
  Script script({[](Shared&) {
                   Layer::Deadline deadline;
                   Layer::park_until(deadline);
                   fail_now();
                 },
                 [](Shared& s) { s.x = 1; }},
                {Start::staged, Start::staged});
  EXPECT_THAT(script.play("a1").misfit, HasSubstr("b is being staged"));
  EXPECT_THAT(script.play("b").misfit, HasSubstr("a can still run"));
  EXPECT_THAT(texts_of(script.play("ba1a")),
              ElementsAre("parks with a timeout", "x: 0 → 1", "times out", "assertion fails"));
}

TEST(Replayer, OnlyASleeperThatWouldAcquireInItsCallHasLostAWakeUp) {
  static Layer::Atomic<int, detail::part("head")> head(1);
  const auto hang_with = [](int flag, bool returns_first) {
    return Script({[=](Shared& s) {
                     while (s.flag.load() == 0) Layer::park();
                     if (returns_first) note({.event = Note::Event::returned});
                     head.store(2);
                   },
                   [=](Shared& s) { s.flag = flag; }})
        .play("ab")
        .kind;
  };
  EXPECT_EQ(hang_with(1, false), Kind::lost_wakeup);
  EXPECT_EQ(hang_with(0, false), Kind::deadlock);
  EXPECT_EQ(hang_with(1, true), Kind::deadlock);
}

TEST(Replayer, ACycleMustRepeatAndBeFair) {
  Script script({[](Shared& s) {
                   while (s.flag.load() == 0) continue;
                 },
                 [](Shared& s) {
                   for (int round = 0; round < 50; ++round) s.x = 0;
                 }});
  EXPECT_THAT(script.play("|a").misfit, HasSubstr("unfair to b"));
  EXPECT_THAT(script.play("|ab").misfit, HasSubstr("does not repeat"));
  const Counterexample run = script.play(std::string(50, 'b') + "|a");
  EXPECT_EQ(run.kind, Kind::livelock);
  EXPECT_EQ(run.trace.cycle_start, 50U);
  EXPECT_EQ(run.trace.explanation,
            "a spins for ever on flag = 0, which no thread is left to change.");
}

TEST(Replayer, ALoopWithoutAccessesIsALivelockUnlessItMakesProgress) {
  const auto loop = [](Word progress) {
    return Script({[=](Shared&) {
             for (;;) perform({.kind = OpKind::loop, .operand = progress});
           }})
        .play("|a");
  };
  EXPECT_THAT(texts_of(loop(0)), ElementsAre("goes round its loop"));
  EXPECT_THAT(loop(1).misfit, HasSubstr("makes progress"));
}

TEST(Replayer, FreedNodesDestroyedCellsAndCrashesAreMemoryViolations) {
  const auto after_free = [](bool frees_again) {
    return Script({[=](Shared&) {
             const auto item = Layer::make<Item>();
             Layer::destroy(item);
             frees_again ? Layer::destroy(item) : item->value.store(1);
           }})
        .play("aaa");
  };
  EXPECT_EQ(after_free(true).kind, Kind::memory);
  EXPECT_EQ(after_free(false).trace.steps.back().remark, "a freed it at step 1");

  Script destroys({[](Shared& s) { std::destroy_at(&s.x); }, [](Shared& s) { s.x = 1; }});
  EXPECT_THAT(texts_of(destroys.play("ab")), ElementsAre("destroy x", "write x, which is gone"));

  Script crashes({[](Shared& s) { s.x = 1, raise(SIGSEGV); }});
  EXPECT_EQ(crashes.play("a").kind, std::nullopt);
  EXPECT_EQ(crashes.play("aa").kind, Kind::memory);
}

TEST(Replayer, ARefusalIsThrown) {
  EXPECT_THROW(Script({[](Shared&) { refuse("no"); }}).play("a"), Refused);
}

TEST(Replayer, LeavesOutThreadsThatWereNeverSpawned) {
  Script script({[](Shared&) { perform({.kind = OpKind::spawn, .operand = thread_word(2)}); },
                 [](Shared&) {}, [](Shared&) { fail_now(); }},
                {Start::free, Start::spawned, Start::spawned});
  const Trace trace = script.play("ac").trace;
  EXPECT_THAT(trace.threads, ElementsAre("a", "c"));
  EXPECT_EQ(trace.steps.back().thread, 1U);
  EXPECT_EQ(trace.steps.back().statuses.size(), 2U);
}

/// Whether `b` races when it reads what `a` wrote, given what each does in between.
bool races(
    const Script::Body& publish, const Script::Body& observe, std::string_view between,
    const Script::Body& third = [](Shared&) {}) {
  Script script({[&](Shared& s) { s.data.store(1), publish(s); },
                 [&](Shared& s) { observe(s), s.data.store(2), fail_now(); }, third});
  const Counterexample run = script.play("a" + std::string(between) + "bb");
  EXPECT_EQ(run.misfit, "");
  return run.kind == Kind::data_race;
}

Script::Body stores(Order order) {
  return [=](Shared& s) { s.flag.store(1, order); };
}
Script::Body loads(Order order) {
  return [=](Shared& s) { static_cast<void>(s.flag.load(order)); };
}

TEST(HappensBefore, NeedsBothReleaseAndAcquire) {
  EXPECT_FALSE(races(stores(Order::release), loads(Order::acquire), "ab"));
  EXPECT_TRUE(races(stores(kRelaxed), loads(Order::acquire), "ab"));
  EXPECT_TRUE(races(stores(Order::release), loads(kRelaxed), "ab"));
  EXPECT_TRUE(races(stores(Order::release), loads(Order::acquire), "ab1"));
}

TEST(HappensBefore, ComesFromFences) {
  const auto publish = [](Shared& s) { Layer::fence(Order::release), stores(kRelaxed)(s); };
  const auto observe = [](Shared& s) { loads(kRelaxed)(s), Layer::fence(Order::acquire); };
  EXPECT_FALSE(races(publish, observe, "aabb"));
  EXPECT_TRUE(races(publish, loads(kRelaxed), "aab"));
  EXPECT_TRUE(races(stores(kRelaxed), observe, "abb"));
}

TEST(HappensBefore, RunsThroughUpdatesButNotThroughStores) {
  const auto update = [](Shared& s) { s.flag.fetch_add(1, kRelaxed); };
  EXPECT_FALSE(races(stores(Order::release), loads(Order::acquire), "acb", update));
  EXPECT_TRUE(races(stores(Order::release), loads(Order::acquire), "acb", stores(kRelaxed)));
}

TEST(HappensBefore, ComesFromUnparkInterruptAndJoin) {
  const auto take = [](Shared&) { Layer::take_interrupt(); };
  const auto join = [](Shared&) { perform({.kind = OpKind::join, .operand = kA.word()}); };
  EXPECT_FALSE(races([](Shared&) { Layer::unpark(kB); }, [](Shared&) { Layer::park(); }, "ab"));
  EXPECT_FALSE(races([](Shared&) { Layer::interrupt(kB); }, take, "ab"));
  EXPECT_TRUE(races([](Shared&) { Layer::interrupt(kB); }, take, "ba"));
  EXPECT_FALSE(races([](Shared&) {}, join, "b"));
}

TEST(HappensBefore, ComesFromStagingAndFromEnding) {
  const auto kind_with = [](std::vector<Start> starts) {
    const auto write = [](Shared& s) { s.data.store(1); };
    return Script({write, write}, std::move(starts)).play("ab").kind;
  };
  EXPECT_EQ(kind_with({}), Kind::data_race);
  EXPECT_EQ(kind_with({Start::staged}), std::nullopt);
  EXPECT_EQ(kind_with({Start::free, Start::last}), std::nullopt);
}

TEST(StaleLoad, NamesTheStoreThatItMissed) {
  Script script({[](Shared& s) { s.x.store(1, kRelaxed), s.x.store(2, kRelaxed); },
                 [](Shared& s) {
                   if (s.x.load(kRelaxed) >= s.x.load(kRelaxed)) fail_now();
                 }});
  const Counterexample run = script.play("aab1b1b");
  EXPECT_EQ(run.trace.steps.at(2).text, "read x = 1 (relaxed)");
  EXPECT_EQ(run.trace.steps.at(2).remark, "stale: missed a's store of 2 at step 2");
  EXPECT_THAT(script.play("aab3").misfit, HasSubstr("so old a value"));
  EXPECT_THAT(script.play("aab1b2").misfit, HasSubstr("so old a value"));
}

TEST(StaleLoad, IsRuledOutByFencesThatItWouldPutInACycle) {
  const auto both_miss = [](Order fence) {
    return Script({[=](Shared& s) {
                     s.x.store(1, kRelaxed), Layer::fence(fence), (void)s.flag.load(kRelaxed);
                   },
                   [=](Shared& s) {
                     s.flag.store(1, kRelaxed), Layer::fence(fence), (void)s.x.load(kRelaxed),
                         fail_now();
                   }})
        .play("aaabbb1b")
        .kind.has_value();
  };
  EXPECT_TRUE(both_miss(Order::acq_rel));
  EXPECT_FALSE(both_miss(Order::seq_cst));
}

TEST(Wording, FindsTheFunctionInEitherCompilersName) {
  EXPECT_EQ(unqualified_function("aqs::Ref<L> aqs::Queue<L>::enq(const Ref&) [with L = X]"), "enq");
  EXPECT_EQ(unqualified_function("Node *(anonymous namespace)::Gate<A<B>>::take(int)"), "take");
  EXPECT_EQ(unqualified_function("Visit::~Visit()"), "~Visit");
  EXPECT_EQ(unqualified_function("bool Less::operator<(int) const"), "operator<");
  EXPECT_EQ(unqualified_function(""), "");
}

/// How many stores a traced child's thread had finished when it trapped; -1 if it never did.
int steps_done_at_trap(std::size_t step) {
  static long steps_done = 0;
  Script script({[](Shared& s) {
    for (steps_done = 0; steps_done < 3; ++steps_done) s.x = 1;
    Layer::park();
  }});
  const pid_t child = fork();
  if (child == 0) {
    if (ptrace(PTRACE_TRACEME, 0, nullptr, nullptr) == 0)
      script.play("aaa", {.stop_at_step = step});
    _exit(0);
  }
  int status = 0;
  while (waitpid(child, &status, 0) == child && WIFSTOPPED(status) && WSTOPSIG(status) != SIGTRAP) {
    ptrace(PTRACE_CONT, child, nullptr, nullptr);
  }
  if (!WIFSTOPPED(status)) return -1;
  const long seen = ptrace(PTRACE_PEEKDATA, child, &steps_done, nullptr);
  kill(child, SIGKILL);
  waitpid(child, nullptr, 0);
  return static_cast<int>(seen);
}

TEST(Debugger, StopsJustBeforeTheStep) {
  EXPECT_EQ(steps_done_at_trap(1), 0);
  EXPECT_EQ(steps_done_at_trap(3), 2);
  EXPECT_EQ(steps_done_at_trap(4), 3);
}

TEST(Debugger, SaysWhyItCannotStop) {
  Script script({[](Shared&) { fail_now(); }});
  const auto stop_at = [&](std::size_t step) {
    return [&script, step] { script.play("a", {.stop_at_step = step}); };
  };
  using testing::ThrowsMessage;
  EXPECT_THAT(stop_at(1), ThrowsMessage<std::invalid_argument>(HasSubstr("no debugger")));
  EXPECT_THAT(stop_at(2), ThrowsMessage<std::invalid_argument>(HasSubstr("steps 1 to 1")));
}

}  // namespace
}  // namespace aqs::check
