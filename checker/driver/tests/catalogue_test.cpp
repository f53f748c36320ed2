#include "scenarios/catalogue/catalogue.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "checker/driver/check.hpp"
#include "models/faults/fault.hpp"
#include "reports/results/names.hpp"
#include "scenarios/interpreter/bind.hpp"

namespace aqs::check {
namespace {

Scenario parse(const CatalogueEntry& entry) { return parse_scenario(entry.text, entry.file); }

/// The kind of violation, or else the verdict.
std::string result_of(std::string_view name, std::optional<Fault> fault = std::nullopt,
                      Engine engine = Engine::states) {
  const CatalogueEntry* entry = find_in_catalogue(name);
  if (entry == nullptr) return "missing";
  const Result result = check(*bind_scenario(parse(*entry), {fault}), {engine}).result;
  return std::string(result.kind ? name_of(*result.kind) : name_of(result.verdict));
}

TEST(Catalogue, GivesEachScenarioATitleAndItsOwnName) {
  for (const CatalogueEntry& entry : catalogue()) {
    EXPECT_EQ(find_in_catalogue(entry.name), &entry) << entry.name;
    EXPECT_NE(parse(entry).title, "") << entry.name;
    EXPECT_TRUE(entry.for_states || entry.for_relacy) << entry.file;
  }
  EXPECT_EQ(find_in_catalogue("lock"), nullptr);
}

TEST(Catalogue, ShowsEveryFaultAndCitesItsReport) {
  for (const FaultInfo& fault : all_faults()) {
    const CatalogueEntry* entry = find_in_catalogue(fault.name);
    ASSERT_NE(entry, nullptr) << fault.name;
    EXPECT_EQ(parse(*entry).settings.fault, fault.fault);
    EXPECT_TRUE(parse(*entry).expect) << fault.name;
    EXPECT_TRUE(entry->mentions(fault.report)) << fault.name;
    if (fault.report.empty()) continue;
    EXPECT_TRUE(std::ranges::any_of(catalogue(),
                                    [&](const CatalogueEntry& twin) {
                                      return twin.mentions(fault.report) && !parse(twin).expect;
                                    }))
        << fault.name << " has no repaired twin";
  }
}

TEST(Catalogue, RepairsEachHangInTheGallery) {
  for (const CatalogueEntry& entry : catalogue()) {
    if (entry.topic != "gallery" || !parse(entry).expect) continue;
    const CatalogueEntry* twin = find_in_catalogue(std::string(entry.name) + "-fixed");
    ASSERT_NE(twin, nullptr) << entry.name;
    EXPECT_FALSE(parse(*twin).expect);
  }
  EXPECT_TRUE(find_in_catalogue("writer-in-the-middle")->mentions("Jersey#5996"));
  EXPECT_FALSE(find_in_catalogue("lock-order")->mentions("5996"));
}

TEST(Catalogue, GivesTheExpectedResultsUnderRc11) {
  for (const CatalogueEntry& entry : catalogue()) {
    const Scenario scenario = parse(entry);
    const Result result =
        check(*bind_scenario(scenario), {.memory_model = MemoryModel::rc11}).result;
    EXPECT_EQ(result.kind ? name_of(*result.kind) : name_of(result.verdict),
              scenario.expect.value_or("verified"))
        << entry.name;
    EXPECT_EQ(result.memory_model, "RC11") << entry.name;
  }
}

TEST(Catalogue, GivesTheExpectedResultsOnTheRelacyEngine) {
  for (const CatalogueEntry& entry : catalogue()) {
    if (!entry.for_relacy) continue;
    EXPECT_EQ(result_of(entry.name, std::nullopt, Engine::relacy),
              parse(entry).expect.value_or("verified"))
        << entry.name;
  }
}

TEST(Faults, AreAllThatIsWrongWithTheirScenarios) {
  for (const FaultInfo& fault : all_faults()) {
    EXPECT_EQ(result_of(fault.name, Fault::none), "verified") << fault.name;
  }
}

struct Seeding {
  std::string_view scenario;
  Fault fault;
};

TEST(Faults, BreakTheFourRaces) {
  for (const auto& [scenario, fault] :
       std::vector<Seeding>{{"enq-order", Fault::prev_after_cas},
                            {"backward-scan", Fault::no_backward_scan},
                            {"backward-scan", Fault::forward_scan},
                            {"propagate", Fault::no_propagate},
                            {"propagate", Fault::no_head_recheck},
                            {"cancel", Fault::no_backward_scan},
                            {"cancel", Fault::forward_scan},
                            {"cancel", Fault::cancel_no_wake},
                            {"cancel", Fault::cancel_trusts_dead_pred},
                            {"lock-4", Fault::park_without_retry},
                            {"enq-order-staged", Fault::prev_after_cas},
                            {"backward-scan-staged", Fault::no_backward_scan},
                            {"propagate-staged", Fault::no_propagate},
                            {"cancel-staged", Fault::cancel_no_wake}}) {
    EXPECT_EQ(result_of(scenario, fault), "lost-wakeup") << scenario << " " << name_of(fault);
  }
}

TEST(Faults, RaiseNoAlarmWhereTheyCannotShow) {
  for (const auto& [scenario, fault] :
       std::vector<Seeding>{{"lock-4", Fault::prev_after_cas},
                            {"cancel-no-wake", Fault::no_backward_scan},
                            {"cancel-no-wake", Fault::forward_scan},
                            {"propagate-staged", Fault::no_head_recheck},
                            {"cancel-no-wake", Fault::cancel_trusts_dead_pred},
                            {"backward-scan-staged", Fault::stale_tail_query},
                            {"lock-2", Fault::weak_handshake}}) {
    EXPECT_EQ(result_of(scenario, fault), "verified") << scenario << " " << name_of(fault);
  }
  for (const FaultInfo& fault : all_faults()) {
    if (fault.fault == Fault::park_without_retry) continue;
    EXPECT_EQ(result_of("lock-3", fault.fault), "verified") << fault.name;
  }
}

}  // namespace
}  // namespace aqs::check
