#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "reports/results/names.hpp"
#include "scenarios/objects/custom_class.hpp"

namespace aqs::check {

/// What a custom synchronizer can be audited as.
enum class Contract : std::uint8_t { mutex, reentrant_mutex, rwlock, semaphore, latch };

struct ContractInfo {
  Contract contract;
  std::string_view name;
  std::string_view description;
  bool exclusive;                ///< Whether it needs the hooks of that mode.
  bool shared;                   ///< The same.
  std::string_view constructor;  ///< Its parameter, if it has one.
};

std::span<const ContractInfo> all_contracts();
/// Throws std::invalid_argument, naming those that there are.
const ContractInfo& find_contract(std::string_view name);

inline constexpr std::array kHooks = {Hook::try_acquire, Hook::try_release,
                                      Hook::try_acquire_shared, Hook::try_release_shared,
                                      Hook::is_held_exclusively};

/// The hook that an inherited method needs, if any.
std::optional<Hook> hook_behind(CustomMethod method);

/// Such as "bool try_release(int)".
std::string signature_of(Hook hook);

}  // namespace aqs::check
