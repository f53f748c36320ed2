#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "checker/engines/relacy/tests/programs.hpp"

namespace aqs::check::programs {
namespace {

using testing::Contains;
using testing::Not;

struct Orders {
  const char* name;
  Order load;
  Order store;
};

class Litmus : public testing::TestWithParam<Orders> {
 protected:
  static Script::Body writer(Layer::Atomic<int, "x">& cell, int value) {
    return [&cell, value](Shared&) { cell.store(value, GetParam().store); };
  }
  static void put(auto& cell, int value) { cell.store(value, GetParam().store); }
  static void get(std::size_t into, auto& cell) { seen[into].store(cell.load(GetParam().load)); }
  static Outcomes forbidden_from(Order weakest, const std::string& outcome) {
    return GetParam().load >= weakest ? Outcomes{outcome} : Outcomes{};
  }
};

INSTANTIATE_TEST_SUITE_P(, Litmus,
                         testing::Values(Orders{"relaxed", Order::relaxed, Order::relaxed},
                                         Orders{"release_acquire", Order::acquire, Order::release},
                                         Orders{"seq_cst", Order::seq_cst, Order::seq_cst}),
                         [](const auto& info) { return info.param.name; });

TEST_P(Litmus, StoreBuffering) {
  const SearchResult found =
      explore({[](Shared&) { put(x, 1), get(0, y); }, [](Shared&) { put(y, 1), get(1, x); }}, 2);
  EXPECT_EQ(found.outcomes, all_bits_except(2, forbidden_from(Order::seq_cst, "00")));
}

TEST_P(Litmus, MessagePassing) {
  const SearchResult found =
      explore({[](Shared&) { put(x, 1), put(y, 1); }, [](Shared&) { get(0, y), get(1, x); }}, 2);
  EXPECT_EQ(found.outcomes, all_bits_except(2, forbidden_from(Order::acquire, "10")));
}

TEST_P(Litmus, IndependentReadsOfIndependentWrites) {
  const SearchResult found =
      explore({writer(x, 1), [](Shared&) { put(y, 1); }, [](Shared&) { get(0, x), get(1, y); },
               [](Shared&) { get(2, y), get(3, x); }},
              4);
  EXPECT_EQ(found.outcomes, all_bits_except(4, forbidden_from(Order::seq_cst, "1010")));
}

TEST_P(Litmus, WriteToReadCausality) {
  const SearchResult found = explore(
      {writer(x, 1), [](Shared&) { get(0, x), put(y, 1); }, [](Shared&) { get(1, y), get(2, x); }},
      3);
  EXPECT_EQ(found.outcomes, all_bits_except(3, forbidden_from(Order::acquire, "110")));
}

TEST_P(Litmus, Coherence) {
  const SearchResult found =
      explore({[](Shared&) { put(x, 1), put(x, 2); }, [](Shared&) { get(0, x), get(1, x); }}, 2);
  EXPECT_EQ(found.outcomes, (Outcomes{"00", "01", "02", "11", "12", "22"}));
}

// The tests named Gap pin what docs/internals/engines.md says that Relacy gets wrong.

TEST_P(Litmus, GapNoLoadBuffering) {
  const SearchResult found =
      explore({[](Shared&) { get(0, x), put(y, 1); }, [](Shared&) { get(1, y), put(x, 1); }}, 2);
  EXPECT_EQ(found.outcomes, all_bits_except(2, {"11"}));
}

TEST_P(Litmus, GapNoTwoPlusTwoWrites) {
  const SearchResult found =
      explore({[](Shared&) { put(x, 1), put(y, 2); }, [](Shared&) { put(y, 1), put(x, 2); }}, 0,
              options_for(), true);
  EXPECT_EQ(found.outcomes, (Outcomes{"12", "21", "22"}));
}

TEST(Gap, ALoadMissesAtMostTwoStores) {
  const auto count_up = [](Shared&) {
    for (const int value : {1, 2, 3}) relaxed_put(x, value);
    relaxed_put(y, 1);
  };
  const Outcomes outcomes =
      explore({count_up, [](Shared&) { relaxed_get(0, y), relaxed_get(1, x); }}, 2).outcomes;
  EXPECT_THAT(outcomes, Contains("11"));
  EXPECT_THAT(outcomes, Not(Contains("10")));
}

TEST(Gap, AFailedSwapSeesTheLatestStore) {
  const auto reader = [](Shared&) {
    relaxed_get(0, y);
    int expected = 7;
    x.compare_exchange_strong(expected, 8, Order::relaxed);
    seen[1].store(expected);
  };
  EXPECT_EQ(explore({[](Shared&) { relaxed_put(x, 1), relaxed_put(y, 1); }, reader}, 2).outcomes,
            all_bits_except(2, {"10"}));
}

TEST(Gap, ASequentiallyConsistentLoadMissesNoSuchStoreThatHasRun) {
  const auto writer = [](Shared&) { x.store(1), relaxed_put(y, 1); };
  const auto reader = [](Shared&) { seen[0].store(y.load()), seen[1].store(x.load()); };
  const SearchResult found = explore({writer, reader}, 2);
  EXPECT_EQ(found.outcomes, all_bits_except(2, {"10"}));
  EXPECT_THAT(found.assumptions, Contains(testing::HasSubstr("misses no seq_cst store")));
}

TEST(Gap, AReleaseSequenceIncludesTheThreadsLaterStores) {
  const auto sender = [](Shared& shared) {
    shared.data.store(1);
    x.store(1, Order::release);
    relaxed_put(x, 2);
  };
  const auto receiver = [](Shared& shared) {
    if (x.load(Order::acquire) == 2) shared.data.store(2);
  };
  EXPECT_EQ(checked({sender, receiver}).verdict, Verdict::verified);
}

TEST(Gap, SequentiallyConsistentFencesOrderPlainAccesses) {
  const auto before = [](Shared& shared) {
    shared.data.store(1);
    Layer::fence(Order::seq_cst);
    Layer::unpark(ThreadRef(thread_word(2)));
  };
  // The relay releases nothing, so in C++ the writes race whatever the fence.
  const auto relay = [](Shared&) { Layer::park(), relaxed_put(y, 1); };
  const auto after = [](Order fence) {
    return [fence](Shared& shared) {
      if (y.load(Order::relaxed) == 0) return;
      Layer::fence(fence);
      shared.data.store(2);
    };
  };
  EXPECT_EQ(checked({before, after(Order::acquire), relay}).kind, Kind::data_race);
  EXPECT_EQ(checked({before, after(Order::seq_cst), relay}).verdict, Verdict::verified);
}

TEST(Gap, AFenceIsNotOrderedWithSequentiallyConsistentAccesses) {
  const auto fenced = [](auto& mine, auto& theirs, std::size_t into) -> Script::Body {
    return [&mine, &theirs, into](Shared&) {
      relaxed_put(mine, 1), Layer::fence(Order::seq_cst), relaxed_get(into, theirs);
    };
  };
  EXPECT_EQ(explore({fenced(x, y, 0), fenced(y, x, 1)}, 2).outcomes, all_bits_except(2, {"00"}));
  const auto unfenced = [](Shared&) { y.store(1), seen[1].store(x.load()); };
  EXPECT_THAT(explore({fenced(x, y, 0), unfenced}, 2).outcomes, Contains("00"));
}

/// One op of a random program. Parks are timed, so that every execution ends.
struct RandomOp {
  unsigned kind;
  unsigned strength;
  bool on_x;
  int value;
  ThreadIndex target;

  int run(auto& cell) const {
    constexpr std::array kLoads = {Order::relaxed, Order::acquire, Order::seq_cst};
    constexpr std::array kStores = {Order::relaxed, Order::release, Order::seq_cst};
    constexpr std::array kUpdates = {Order::relaxed, Order::acq_rel, Order::seq_cst};
    int expected = value - 1;
    switch (kind) {
      case 0: return cell.compare_exchange_strong(expected, value, kUpdates[strength]), expected;
      case 1: return cell.fetch_add(1, kUpdates[strength]);
      case 2: return Layer::fence(kUpdates[strength]), 0;
      case 3: return static_cast<int>(perform({.kind = OpKind::timed_park}));
      case 4: return Layer::unpark(ThreadRef(thread_word(target))), 0;
      case 5: return Layer::interrupt(ThreadRef(thread_word(target))), 0;
      case 6: return Layer::take_interrupt() ? 1 : 0;
      case 7:
        if (cell.load(kLoads[strength]) == 0) return 0;
        return relaxed_put(y, 3), 1;
      default:
        if (kind % 2 == 0) return cell.load(kLoads[strength]);
        return cell.store(value, kStores[strength]), 0;
    }
  }
};

TEST(RandomPrograms, DporReachesTheFinalStatesOfFull) {
  constexpr unsigned kPrograms = 90;
  const auto first_seed = static_cast<unsigned>(GTEST_FLAG_GET(random_seed)) * kPrograms;
  for (unsigned seed = first_seed; seed < first_seed + kPrograms; ++seed) {
    std::mt19937 random(seed);
    const auto below = [&](unsigned limit) { return static_cast<unsigned>(random() % limit); };
    const unsigned threads = 2 + below(3);
    // A third of the programs only park and signal, and a third only load and store.
    const unsigned first_kind = std::array{0U, 3U, 7U}[seed % 3];
    const unsigned kinds = std::array{14U, 4U, 7U}[seed % 3];
    std::vector<Script::Body> bodies;
    std::size_t slots = 0;
    for (unsigned thread = 0; thread < threads; ++thread) {
      std::vector<RandomOp> ops(threads == 2 ? 4 : (threads == 3 ? 3 : 2) - (thread == 0 ? 1 : 0));
      for (RandomOp& op : ops) {
        op = {first_kind + below(kinds), below(3), below(2) == 0, static_cast<int>(1 + below(2)),
              static_cast<ThreadIndex>(below(threads))};
      }
      bodies.emplace_back([ops, slots](Shared&) {
        std::size_t slot = slots;
        for (const RandomOp& op : ops) seen[slot++].store(op.on_x ? op.run(x) : op.run(y));
      });
      slots += ops.size();
    }
    const SearchResult reduced = explore(bodies, slots, options_for(), true);
    const SearchResult full = explore(bodies, slots, options_for(RelacySearch::full), true);
    ASSERT_EQ(reduced.verdict, Verdict::verified) << "seed " << seed;
    ASSERT_EQ(full.verdict, Verdict::verified) << "seed " << seed;
    ASSERT_EQ(reduced.outcomes, full.outcomes) << "seed " << seed;
  }
}

}  // namespace
}  // namespace aqs::check::programs
