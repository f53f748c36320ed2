#include <gtest/gtest.h>

#include "checker/driver/check.hpp"
#include "checker/testing/script.hpp"

namespace aqs::check {
namespace {

TEST(WeakPublication, IsReportedAsTheHangThatItLeadsToAndElseAsARace) {
  static CheckingLayer::Atomic<CheckingLayer::Ptr<Item>, "published"> published;
  const auto publishes = [](Shared& shared) {
    const CheckingLayer::Ptr<Item> item = CheckingLayer::make<Item>();
    shared.flag = 1;
    published.store(item, std::memory_order_relaxed);
  };
  const auto kind_with = [&](const Script::Body& reader) {
    Script script({publishes, reader});
    return check(script, {.memory_model = MemoryModel::rc11}).result.kind;
  };
  EXPECT_EQ(kind_with([](Shared&) {
              if (const auto item = published.load()) item->value = 1;
            }),
            Kind::data_race);
  EXPECT_EQ(kind_with([](Shared& shared) {
              const auto item = published.load();
              if (!item) return;
              item->value = 1;
              if (shared.flag.load(std::memory_order_relaxed) == 0) CheckingLayer::park();
            }),
            Kind::deadlock);
}

}  // namespace
}  // namespace aqs::check
