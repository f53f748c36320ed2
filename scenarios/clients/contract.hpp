#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "reports/results/names.hpp"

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

/// Such as "bool try_release(int)".
std::string signature_of(Hook hook);

}  // namespace aqs::check
