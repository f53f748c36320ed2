#include "scenarios/clients/battery.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenarios/clients/checks.hpp"

namespace aqs::check {
namespace {

constexpr AuditCheck kCountsOneHold{
    .name = "state", .promise = "The state is the number of holds", .threads = R"(
thread holder { it.acquire(1); assert it.state() == 1 })"};

constexpr AuditCheck kCountsTwoHolds{
    .name = "state", .promise = kCountsOneHold.promise, .threads = R"(
thread holder { it.acquire(1); it.acquire(1); assert it.state() == 2 })"};

constexpr AuditCheck kExclusiveLatch{.name = "exclusive-mode",
                                     .promise = "Opening the latch wakes every waiter",
                                     .threads = R"(
staged thread waiter[2] { it.acquire(1) }
thread opener { it.release(1) })",
                                     .arguments = "1",
                                     .watch = Watch::nothing};

std::vector<std::span<const AuditCheck>> tables_of(Contract contract) {
  switch (contract) {
    case Contract::mutex: return {exclusion_checks()};
    case Contract::reentrant_mutex: return {exclusion_checks(), reentry_checks()};
    case Contract::rwlock: return {exclusion_checks(), rwlock_checks()};
    case Contract::semaphore: return {semaphore_checks()};
    case Contract::latch: return {latch_checks()};
  }
  return {};
}

}  // namespace

std::vector<AuditCheck> battery(Contract contract) {
  std::vector<AuditCheck> checks;
  for (const std::span<const AuditCheck> table : tables_of(contract)) {
    for (const AuditCheck& check : table) {
      checks.insert(std::ranges::upper_bound(checks, check.cost, {}, &AuditCheck::cost), check);
    }
  }
  return checks;
}

const AuditCheck* find_check(Contract contract, std::string_view name) {
  for (const std::span<const AuditCheck> table : tables_of(contract)) {
    const auto found = std::ranges::find(table, name, &AuditCheck::name);
    if (found != table.end()) return &*found;
  }
  return contract == Contract::latch && name == kExclusiveLatch.name ? &kExclusiveLatch : nullptr;
}

const AuditCheck& state_counts_holds(Contract contract) {
  return contract == Contract::reentrant_mutex ? kCountsTwoHolds : kCountsOneHold;
}

const AuditCheck& exclusive_latch() { return kExclusiveLatch; }

std::string scenario_text(const AuditCheck& check, std::string_view class_name) {
  return fmt::format("title \"{}\"\ncustom it({}{}{}){}\n", check.promise, class_name,
                     check.arguments.empty() ? "" : ", ", check.arguments, check.threads);
}

}  // namespace aqs::check
