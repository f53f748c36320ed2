#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <optional>

#include "checker/engines/states/states_engine.hpp"
#include "checker/testing/script.hpp"
#include "models/layer/checking_layer.hpp"

namespace aqs::check {
namespace {

using Layer = CheckingLayer;
using testing::ElementsAre;
using testing::HasSubstr;

struct Node {
  Layer::Atomic<int> value;
  Layer::Atomic<Layer::Ptr<Node>> next;
};

struct World {
  Layer::Atomic<int> x;
  Layer::Atomic<int> y;
  Layer::Plain<int> plain;
  Layer::Atomic<Layer::Ptr<Node>> top;
  Layer::Atomic<ThreadRef> owner;
};

struct Role {
  std::function<void(World&)> body;
  int copies = 1;
  Start start = Start::free;
};

class Roles final : public Program {
 public:
  Roles(std::initializer_list<Role> roles) : roles_(roles) {
    for (std::size_t body = 0; body < roles_.size(); ++body) {
      threads_.insert(threads_.end(), roles_[body].copies, {"t", roles_[body].start, body});
    }
  }

  const std::vector<ThreadSpec>& threads() const override { return threads_; }
  Settings settings() const override { return chosen; }
  std::vector<NamedObject> objects() const override { return {}; }
  void reset() override { world_.emplace(); }
  void run(std::size_t body) override { roles_[body].body(*world_); }

  Settings chosen;

 private:
  std::vector<Role> roles_;
  std::vector<ThreadSpec> threads_;
  std::optional<World> world_;
};

void require(bool condition) {
  if (!condition) fail(Failure::assertion, "required");
}

ThreadRef thread(ThreadIndex index) { return ThreadRef(thread_word(index)); }

struct Mode {
  bool reductions;
  unsigned jobs;
  StatesTuning tuning;
};

class StatesEngine : public testing::TestWithParam<Mode> {
 protected:
  static SearchResult search(Program& program) {
    return search_states(program, {.jobs = GetParam().jobs, .reductions = GetParam().reductions},
                         GetParam().tuning);
  }

  /// The kind of the violation, as the plain code confirms it.
  static std::optional<Kind> violation(Roles&& program) { return violation(program); }
  static std::optional<Kind> violation(Roles& program) {
    const SearchResult findings = search(program);
    EXPECT_EQ(findings.stop_reason, "");
    if (findings.verdict == Verdict::verified) return std::nullopt;
    const Counterexample run = explain(program, replay(program, {findings.schedule}));
    EXPECT_EQ(run.misfit, "");
    return run.kind;
  }
};

INSTANTIATE_TEST_SUITE_P(Modes, StatesEngine,
                         testing::Values(Mode{true, 1, {}}, Mode{true, 3, {0, 0, 0, 0}},
                                         Mode{false, 3, {0, 0, 1000}}),
                         [](const auto& mode) { return std::to_string(mode.index); });

TEST_P(StatesEngine, ReachesEveryFinalState) {
  Roles program{{[](World& w) { w.x = w.x + 1; }, 3},
                {[](World& w) { report(w.x); }, 1, Start::last}};
  EXPECT_THAT(search(program).outcomes, ElementsAre("1", "2", "3"));
}

TEST_P(StatesEngine, TellsASpinThatEndsFromOneThatDoesNot) {
  const Role spinner{[](World& w) {
                       while (w.x == 0) continue;
                     },
                     2};
  EXPECT_EQ(violation({spinner, {[](World& w) { w.x = 1; }}}), std::nullopt);
  EXPECT_EQ(violation({spinner, {[](World& w) { w.y = 1; }}}), Kind::livelock);
}

TEST_P(StatesEngine, FindsIdenticalThreadsThatKeepUndoingEachOther) {
  const auto polite = [](World& w) {
    while (w.x.fetch_add(1) != 0) w.x.fetch_sub(1);
    w.x.fetch_sub(1);
  };
  EXPECT_EQ(violation({{polite, 2}}), std::nullopt);
  EXPECT_EQ(violation({{polite, 3}}), Kind::livelock);
}

TEST_P(StatesEngine, ALoopThatMakesProgressIsNoLivelock) {
  const auto toggle = [](Word progress) {
    return Role{[progress](World& w) {
                  for (;; perform({.kind = OpKind::loop, .operand = progress})) w.x ^= 1;
                },
                2};
  };
  EXPECT_EQ(violation({toggle(1)}), std::nullopt);
  EXPECT_EQ(violation({toggle(0)}), Kind::livelock);
}

TEST_P(StatesEngine, FindsARaceOnlyWithoutOrdering) {
  const Role writer{[](World& w) { w.plain.store(1), w.x = 1; }};
  EXPECT_EQ(violation({writer, {[](World& w) { require(w.x == 0 || w.plain.load() == 1); }}}),
            std::nullopt);
  EXPECT_EQ(violation({writer, {[](World& w) { require(w.x == 1 || w.plain.load() < 2); }}}),
            Kind::data_race);
}

TEST_P(StatesEngine, AParkHoldsOnePermit) {
  const Role waker{[](World&) { Layer::unpark(thread(0)), Layer::unpark(thread(0)); }};
  EXPECT_EQ(violation({{[](World&) { Layer::park(); }}, waker}), std::nullopt);
  EXPECT_EQ(violation({{[](World&) { Layer::park(), Layer::park(); }}, waker}), Kind::deadlock);
}

TEST_P(StatesEngine, ASpuriousWakeUpIsExploredButEndsNoHang) {
  Roles trusting{{[](World& w) { Layer::park(), require(w.x == 1); }},
                 {[](World& w) { w.x = 1, Layer::unpark(thread(0)); }}};
  EXPECT_EQ(violation(trusting), std::nullopt);
  trusting.chosen.spurious = true;
  EXPECT_EQ(violation(trusting), Kind::assertion);

  Roles forgotten{{[](World&) { Layer::park(); }}};
  forgotten.chosen.spurious = true;
  EXPECT_EQ(violation(forgotten), Kind::deadlock);
}

TEST_P(StatesEngine, KeepsNodesApartWhileRenamingThem) {
  const auto push = [](bool careful) {
    return Role{[careful](World& w) {
                  const auto node = Layer::make<Node>();
                  auto top = w.top.load();
                  do {
                    node->next = top;
                    if (!careful) return w.top.store(node);
                  } while (!w.top.compare_exchange_strong(top, node));
                },
                3};
  };
  const Role count{[](World& w) {
                     int length = 0;
                     for (auto node = w.top.load(); node; node = node->next.load()) ++length;
                     report(length);
                   },
                   1, Start::last};
  Roles careful{push(true), count};
  EXPECT_THAT(search(careful).outcomes, ElementsAre("3"));
  Roles careless{push(false), count};
  EXPECT_THAT(search(careless).outcomes, ElementsAre("1", "2", "3"));
}

TEST_P(StatesEngine, FindsAWriteToAFreedNodeThatNobodyReads) {
  EXPECT_EQ(violation({{[](World& w) {
                         const auto node = Layer::make<Node>();
                         w.top = node;
                         w.top = nullptr;
                         Layer::destroy(node);
                       }},
                       {[](World& w) {
                         if (const auto node = w.top.load()) node->value = 1;
                       }}}),
            Kind::memory);
}

TEST_P(StatesEngine, AnOwnerCanBeDisplaced) {
  const auto claim = [](World& w) {
    require(w.owner.load() != Layer::current_thread());
    w.owner = Layer::current_thread();
    require(w.owner.load() == Layer::current_thread());
  };
  EXPECT_EQ(violation({{claim, 1}}), std::nullopt);
  EXPECT_EQ(violation({{claim, 2}}), Kind::assertion);
}

TEST_P(StatesEngine, AnExceptionInFlightIsPartOfTheState) {
  Roles program{{[](World& w) {
                  struct Guard {
                    World& world;
                    ~Guard() { world.y = 1; }
                  };
                  try {
                    const Guard guard{w};
                    throw std::runtime_error(std::to_string(w.x.load()));
                  } catch (const std::exception& error) {
                    w.y = 2;
                    report(std::stoi(error.what()));
                  }
                }},
                {[](World& w) { w.x = 1, w.x = 2; }}};
  EXPECT_THAT(search(program).outcomes, ElementsAre("0", "1", "2"));
}

TEST_P(StatesEngine, CountsFurtherThanItCanForesee) {
  const auto count = [](World& w) {
    for (int i = 0; i < 150; ++i) w.x.fetch_add(1);
  };
  EXPECT_EQ(violation({{count, 2}, {[](World& w) { require(w.x == 300); }, 1, Start::last}}),
            std::nullopt);
  EXPECT_EQ(violation({{count, 2}, {[](World& w) { require(w.x != 299); }}}), Kind::assertion);
}

TEST_P(StatesEngine, StagedThreadsGoFirst) {
  const auto with = [](Start start) {
    return violation(
        {{[](World& w) { require(w.x == 1); }}, {[](World& w) { w.x = 1; }, 1, start}});
  };
  EXPECT_EQ(with(Start::staged), std::nullopt);
  EXPECT_EQ(with(Start::free), Kind::assertion);
}

Roles mixers(int threads) {
  return {{[](World& w) {
             for (int round = 0; round < 3; ++round) w.x = (w.x + w.y.exchange(round) + 1) % 7;
           },
           threads}};
}

TEST(StatesSearch, ReductionsRemoveStates) {
  Roles program = mixers(3);
  EXPECT_LT(4 * search_states(program, {}).explored,
            search_states(program, {.reductions = false}).explored);
}

TEST(StatesSearch, GivesOneScheduleAtAnyNumberOfJobs) {
  Roles program{{[](World& w) { w.x = w.x + 1, w.x = w.x + 1, w.x = w.x + 1; }, 3},
                {[](World& w) { require(w.x != 2); }, 1, Start::last}};
  const StatesTuning no_first_look{.first_look_states = 0};
  const SearchResult alone = search_states(program, {.jobs = 1}, no_first_look);
  ASSERT_EQ(alone.verdict, Verdict::violated);
  for (const unsigned jobs : {2, 5}) {
    EXPECT_EQ(search_states(program, {.jobs = jobs}, no_first_look).schedule, alone.schedule);
  }
}

TEST(StatesSearch, ALimitIsNeverAPass) {
  Roles program = mixers(9);
  const SearchResult late = search_states(program, {.time_limit = std::chrono::milliseconds(200)});
  EXPECT_EQ(late.verdict, Verdict::inconclusive);
  EXPECT_THAT(late.stop_reason, HasSubstr("time limit"));

  const SearchResult full = search_states(program, {.memory_limit = 1 << 20});
  EXPECT_EQ(full.verdict, Verdict::inconclusive);
  EXPECT_THAT(full.stop_reason, HasSubstr("memory limit"));
}

TEST(StatesSearch, AnEndlessCounterIsInconclusive) {
  Roles program{{[](World& w) {
    for (;;) w.x.fetch_add(1);
  }}};
  const SearchResult findings = search_states(program, {.time_limit = std::chrono::seconds(3)});
  EXPECT_EQ(findings.verdict, Verdict::inconclusive);
}

}  // namespace
}  // namespace aqs::check
