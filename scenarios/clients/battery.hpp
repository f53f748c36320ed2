#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/clients/contract.hpp"

namespace aqs::check {

/// What the monitor holds a check's calls to.
enum class Watch : std::uint8_t {
  nothing,
  grants,  ///< Exclusion, permits and counts.
  owner,   ///< Those, and that a recorded owner stays so until it releases.
  order,   ///< Those, and that calls succeed in the order in which they began.
};

/// What a check applies to.
enum class Needs : std::uint8_t { nothing, fairness, is_held_exclusively, conditions };

/// The engines that can exhaust a check.
enum class Reach : std::uint8_t { states, both };

/// How large a check's search is. Batteries run in this order, so that a fault is found early.
enum class Cost : std::uint8_t { one_thread, small, medium, large };

/// One promise of a contract, and the scenario that tests it.
struct AuditCheck {
  std::string_view name;
  std::string_view promise;
  /// The scenario, without the declaration of the audited object, which is `it`.
  std::string_view threads;
  std::string_view arguments{};  ///< Of its constructor.
  Cost cost = Cost::small;
  Reach reach = Reach::states;
  Needs needs = Needs::nothing;
  Watch watch = Watch::grants;
};

/// The checks of a contract, cheapest first.
std::vector<AuditCheck> battery(Contract contract);

/// Null if `contract` has none of that name. It also finds exclusive_latch().
const AuditCheck* find_check(Contract contract, std::string_view name);

/// Passes if `state()` is the number of holds, which a condition's wait releases and restores.
const AuditCheck& state_counts_holds(Contract contract);
/// Shows the hang of a latch that has only the exclusive hooks.
const AuditCheck& exclusive_latch();

/// The text of the scenario file that runs `check` on `class_name`.
std::string scenario_text(const AuditCheck& check, std::string_view class_name);

}  // namespace aqs::check
