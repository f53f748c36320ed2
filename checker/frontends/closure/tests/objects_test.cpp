// Objects of Layer::make: large ones, those with constructors, and those made before the check.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <aqs/checker.hpp>
#include <array>

#include "checker/driver/check.hpp"
#include "checker/engines/oracle/oracle.hpp"
#include "checker/frontends/closure/closure_program.hpp"

namespace aqs::checker::objects_test {
namespace {

using testing::HasSubstr;

/// The violation that each engine finds, with and without reductions, and the oracle too.
void expect_everywhere(std::optional<Kind> kind, const std::function<void()>& test) {
  for (const aqs::check::SearchOptions& options :
       {aqs::check::SearchOptions{}, {.reductions = false}, {.engine = Engine::relacy}}) {
    aqs::check::ClosureProgram program(test, {}, nullptr);
    const aqs::check::Result result = aqs::check::check(program, options).result;
    EXPECT_EQ(result.stop_reason, "");
    EXPECT_EQ(result.kind, kind);
  }
  aqs::check::ClosureProgram program(test, {}, nullptr);
  EXPECT_EQ(aqs::check::oracle::explore(program, 1'000'000).kinds,
            kind ? std::set{*kind} : std::set<Kind>{});
}

struct Leaf {
  Atomic<int, "value"> value{7};
  Plain<int, "payload"> payload{-1};
};

struct Table {
  Table() {
    for (Atomic<int, "slot">& slot : slots) slot = 1;
  }

  std::array<Atomic<int, "slot">, 70> slots;
  Atomic<Layer::Ptr<Leaf>, "leaf"> leaf{Layer::make<Leaf>()};
  std::array<Atomic<int, "spare">, 5'000> spare;
};

TEST(Objects, ANodeStartsAsItsConstructorLeavesIt) {
  expect_everywhere(std::nullopt, [] {
    const Atomic<Layer::Ptr<Table>> shared(Layer::make<Table>());
    const Thread reader([&] {
      const Layer::Ptr<Table> table = shared;
      AQS_ASSERT(table->slots[69] == 1 && table->spare[4'999] == 0);
      AQS_ASSERT(table->leaf.load()->value == 7 && table->leaf.load()->payload.load() == -1);
    });
  });
}

// The states engine gives offsets that are 32 apart in the order of use one bit of a footprint.
TEST(Objects, CellsOfALongArrayAreToldApart) {
  for (const std::size_t other : {2, 34, 66}) {
    expect_everywhere(other == 66 ? std::optional(Kind::assertion) : std::nullopt, [other] {
      const Atomic<Layer::Ptr<Table>> shared(Layer::make<Table>());
      const auto add_one = [&](std::size_t index) {
        Atomic<int, "slot">& slot = shared.load()->slots[index];
        slot = slot + 1;
      };
      Thread thread([&] { add_one(other); });
      add_one(66);
      thread.join();
      AQS_ASSERT(shared.load()->slots[66] == (other == 66 ? 3 : 2));
    });
  }
}

TEST(Objects, ANodeThatOnlyTheEndOfALongArrayLeadsToIsKept) {
  struct Directory {
    std::array<Atomic<Layer::Ptr<Leaf>>, 40> leaves;
  };
  expect_everywhere(Kind::data_race, [] {
    const Atomic<Layer::Ptr<Directory>> shared(Layer::make<Directory>());
    for (auto& leaf : shared.load()->leaves) leaf = nullptr;
    shared.load()->leaves.back() = Layer::make<Leaf>();
    const auto write = [&] { shared.load()->leaves.back().load()->payload.store(1); };
    const Thread thread(write);
    write();
  });
}

TEST(Objects, ThoseMadeBeforeACheckAreThereInEveryExecution) {
  const Layer::Ptr<Table> table = Layer::make<Table>();
  table->slots[3] = 5;
  expect_everywhere(std::nullopt, [&] {
    const Thread thread([&] { table->slots[3] += 1; });
    AQS_ASSERT(table->slots[3].fetch_add(1) < 7 && table->leaf.load()->value == 7);
    AQS_ASSERT(table->leaf.load() != Layer::make<Leaf>());
  });
  const auto use_after_free = [&] {
    const Thread thread([&] {
      if (const Layer::Ptr<Leaf> leaf = table->leaf) leaf->value = 1;
    });
    Layer::destroy(table->leaf.exchange(nullptr));
  };
  expect_everywhere(Kind::memory, use_after_free);
  EXPECT_THAT(check(use_after_free).report, testing::ContainsRegex("leaf: &object. → null"));
  EXPECT_EQ(table->slots[3].load(), 5);
  Layer::destroy(table->leaf.load());
  Layer::destroy(table);
}

TEST(Objects, DestroyingNullDoesNothing) {
  expect_everywhere(std::nullopt, [] { Layer::destroy(Layer::Ptr<Leaf>()); });
}

TEST(Objects, ATraceNamesANodeByItsType) {
  const Result result = check([] { AQS_ASSERT(Layer::make<Leaf>()->value == 0); });
  EXPECT_THAT(result.report, HasSubstr("read Leaf(main).value = 7"));
}

TEST(Objects, WhatANodeCannotBeIsRefused) {
  struct Huge {
    std::array<Atomic<int>, 12'288> cells;
  };
  EXPECT_THAT(check([] { Layer::make<Huge>(); }).report, HasSubstr("a Huge of 49152 bytes"));
  struct Ring {
    Atomic<Ring*> next{this};
  };
  EXPECT_THAT(check([] { Layer::make<Ring>(); }).report, HasSubstr("the node's own address"));
}

}  // namespace
}  // namespace aqs::checker::objects_test
