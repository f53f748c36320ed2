// Objects and nodes that threads make, hand over, compare and destroy.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <aqs/checker.hpp>
#include <array>
#include <cstdint>
#include <functional>
#include <mutex>

#include "checker/driver/check.hpp"
#include "checker/frontends/closure/closure_program.hpp"

namespace {

using namespace aqs::checker;
using testing::HasSubstr;
using Order = std::memory_order;

struct Object {
  Atomic<int, "count"> count{1};
  Plain<int, "value"> value{7};
};

struct Node {
  Atomic<int, "count"> count;
  Plain<int, "value"> value;
};
using NodePtr = Layer::Ptr<Node>;

/// `check` would stop at a violation that the states engine finds.
std::optional<Kind> on_relacy_alone(const std::function<void()>& test) {
  aqs::check::ClosureProgram program(test, {}, nullptr);
  const aqs::check::Result result =
      aqs::check::check(program, {.engine = Engine::relacy, .jobs = 1}).result;
  EXPECT_EQ(result.stop_reason, "");
  return result.kind;
}

void use_after_delete() {
  Atomic<Object*> top{new Object};
  const Thread reader([&] {
    if (const Object* object = top.load()) (void)object->value.load();
  });
  delete top.exchange(nullptr);
}

TEST(Lifetime, EachEngineFindsAPlainUseAfterDestruction) {
  EXPECT_EQ(check(use_after_delete).kind, Kind::memory);
  EXPECT_EQ(on_relacy_alone(use_after_delete), Kind::memory);
  EXPECT_EQ(on_relacy_alone([] {
              Atomic<NodePtr> top(Layer::make<Node>());
              const Thread reader([&] {
                if (const NodePtr node = top.load()) (void)node->value.load();
              });
              Layer::destroy(top.exchange({}));
            }),
            Kind::memory);
}

TEST(Lifetime, AStalePointerDoesNotFindTheNextObject) {
  const auto replaces_under_a_lock = [] {
    ReentrantLock lock;
    Plain<Object*> current(new Object);
    const Thread reader([&] {
      const Object* kept = (std::lock_guard(lock), current.load());
      const std::lock_guard guard(lock);
      (void)kept->value.load();
    });
    const std::lock_guard guard(lock);
    delete current.load();
    current.store(new Object);
  };
  const auto deletes_twice = [] {
    const Atomic<Object*> first(new Object);
    delete first.load();
    const Atomic<Object*> second(new Object);
    delete first.load();
  };
  for (const auto test : {+replaces_under_a_lock, +deletes_twice}) {
    EXPECT_EQ(check(test).kind, Kind::memory);
    EXPECT_EQ(on_relacy_alone(test), Kind::memory);
  }
}

TEST(Lifetime, ALoopThatMakesAndDeletesObjectsHasAnEndOfStates) {
  EXPECT_TRUE(check([] {
    Atomic<bool> stop;
    const Thread other([&] { stop = true; });
    while (!stop) delete new Object;
  }));
}

TEST(Lifetime, AskingForRelacyKeepsTheStatesEnginesViolation) {
  const Options one_run{.engine = Engine::relacy, .search = Search::random, .runs = 1};
  EXPECT_EQ(check(
                [] {
                  Atomic<int> count;
                  const Thread other([&] {
                    for (int round = 0; round < 10; ++round) ++count;
                  });
                  for (int seen = 1; seen <= 10; ++seen) {
                    if (count != seen) return;
                  }
                  fail("the threads took turns");
                },
                one_run)
                .kind,
            Kind::assertion);
}

/// One thread makes something and publishes it with `order`; another uses it.
auto publish(Order order, auto make, auto use) {
  return [=] {
    Atomic<decltype(make())> instance;
    const Thread maker([&] { instance.store(make(), order); });
    if (const auto made = instance.load(Order::acquire)) use(*made);
  };
}

const std::array kWeakSearches = {Options{.engine = Engine::relacy},
                                  Options{.memory_model = MemoryModel::rc11}};

TEST(Lifetime, AConstructorMustHappenBeforeEachUse) {
  const auto expect_needs_release = [](auto make, auto use) {
    for (const Options& options : kWeakSearches) {
      const Result racy = check(publish(Order::relaxed, make, use), options);
      EXPECT_EQ(racy.kind, Kind::data_race);
      EXPECT_THAT(racy.report, HasSubstr("nothing orders that after t1's"));
      EXPECT_TRUE(check(publish(Order::release, make, use), options));
    }
    EXPECT_THAT(check(publish(Order::relaxed, make, use)).memory_model,
                testing::Not(HasSubstr("RC11")));
  };
  const auto read_plain = [](const auto& made) { (void)made.value.load(); };
  const auto read_atomic = [](const auto& made) { (void)made.count.load(); };
  expect_needs_release([] { return new Object; }, read_plain);
  expect_needs_release([] { return new Object; }, read_atomic);
  expect_needs_release([] { return Layer::make<Node>(); }, read_atomic);
}

TEST(Lifetime, EachUseMustHappenBeforeTheDestructor) {
  const auto count_references = [](Order drop, bool fences) {
    return [=] {
      const Atomic<NodePtr> shared(Layer::make<Node>());
      const auto use_and_drop = [&] {
        const NodePtr node = shared;
        (void)node->value.load();
        if (fences) fence(Order::release);
        if (node->count.fetch_add(1, drop) == 0) return;
        if (fences) fence(Order::acquire);
        Layer::destroy(node);
      };
      const Thread other(use_and_drop);
      use_and_drop();
    };
  };
  for (const Options& options : kWeakSearches) {
    EXPECT_EQ(check(count_references(Order::relaxed, false), options).kind, Kind::memory);
    EXPECT_EQ(check(count_references(Order::release, false), options).kind, Kind::memory);
    EXPECT_TRUE(check(count_references(Order::acq_rel, false), options));
    EXPECT_TRUE(check(count_references(Order::relaxed, true), options));
  }
}

TEST(WeakMemory, AThreadMayStillSeeItselfAsTheOwnerOnceItIsReplaced) {
  const auto test = [] {
    Atomic<Layer::ThreadId> owner;
    Atomic<bool> taken;
    Atomic<bool> replaced;
    const auto owns = [&] { return owner.load(Order::relaxed) == Layer::current_thread(); };
    const Thread first([&] {
      owner = Layer::current_thread();
      taken = true;
      if (replaced.load(Order::relaxed)) AQS_ASSERT(!owns());
    });
    const Thread second([&] {
      if (owns() || !taken) return;
      owner = Layer::current_thread();
      replaced.store(true, Order::relaxed);
    });
  };
  EXPECT_EQ(check(test, {.memory_model = MemoryModel::rc11}).kind, Kind::assertion);
}

TEST(Addresses, OneNodeHasOneHoweverOftenItIsLoaded) {
  const auto compare = [](bool same_node, bool expected) {
    return [=] {
      const Atomic<NodePtr> first(Layer::make<Node>());
      const Atomic<NodePtr> second(same_node ? first.load() : Layer::make<Node>());
      const Node* left = &*first.load();
      const Node* right = &*second.load();
      AQS_ASSERT((left == right) == expected);
      AQS_ASSERT((&left->value == &right->value) == expected);
    };
  };
  for (const bool same_node : {false, true}) {
    EXPECT_TRUE(check(compare(same_node, same_node)));
    EXPECT_EQ(check(compare(same_node, !same_node)).kind, Kind::assertion);
  }
}

void expect_refused(const auto& test, const char* words) {
  const Result result = check(test);
  EXPECT_EQ(result.verdict, Verdict::inconclusive);
  EXPECT_THAT(result.report, HasSubstr(words));
}

TEST(Lifetime, AnyThreadMayDeleteAnObjectOfCheckedVariables) {
  const auto share = [](int references) {
    return [references] {
      auto* object = new Object{.count = references};
      const auto drop = [object] {
        AQS_ASSERT(object->value.load() == 7);
        if (object->count.fetch_sub(1) == 1) delete object;
      };
      const Thread other(drop);
      drop();
    };
  };
  for (const Engine engine : {Engine::states, Engine::relacy}) {
    EXPECT_TRUE(check(share(2), {.engine = engine}));
  }
  EXPECT_EQ(check(share(1)).kind, Kind::memory);
  EXPECT_EQ(on_relacy_alone(share(1)), Kind::memory);
}

TEST(Lifetime, AnotherThreadsOrdinaryMembersCannotBeDeleted) {
  struct Mixed {
    Atomic<int> first;
    int ordinary = 0;
    Atomic<int> last;
  };
  expect_refused([] { const Thread other([made = new Mixed] { delete made; }); },
                 "ordinary members");
}

TEST(Addresses, OrderingOrHashingThemIsRefused) {
  const auto going_by = [](auto property) {
    return [=] {
      const NodePtr first = Layer::make<Node>();
      const NodePtr second = Layer::make<Node>();
      Atomic<bool>().store(property(&*first, &*second));
    };
  };
  expect_refused(going_by(std::less<>()), "orders or hashes");
  expect_refused(going_by([](const Node* node, const Node* /*other*/) {
                   return reinterpret_cast<std::uintptr_t>(node) % 7 < 3;
                 }),
                 "orders or hashes");
}

TEST(Addresses, ANodeInAnOrdinaryVariableOfTheSpawnerIsRefused) {
  expect_refused(
      [] {
        const NodePtr captured = Layer::make<Node>();
        const Atomic<NodePtr> other(Layer::make<Node>());
        const Thread child([&] {
          const NodePtr loaded = other;
          loaded->count = 1;
          AQS_ASSERT(captured->count == 0);
        });
      },
      "cannot be checked");
}

TEST(Addresses, GoingByAThreadsNumberIsRefused) {
  expect_refused([] { (void)std::hash<ThreadId>()(current_thread()); }, "hashes a ThreadId");
  expect_refused(
      [] {
        const Thread other([] {});
        AQS_ASSERT(other.id() < current_thread() || other.id() > current_thread());
      },
      "orders a ThreadId");
}

TEST(OrdinaryVariables, AViolationThatOnlyTheEnginesViewOfOneShowsIsARefusal) {
  expect_refused(
      [] {
        int data = 0;
        Atomic<bool> ready;
        const Thread reader([&] { AQS_ASSERT(!ready || data == 42); });
        data = 42;
        ready = true;
      },
      "ordinary variable");
}

}  // namespace
