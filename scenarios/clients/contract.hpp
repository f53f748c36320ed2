#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace aqs::check {

/// What a custom synchronizer can be audited as.
enum class Contract : std::uint8_t { mutex, reentrant_mutex, rwlock, semaphore, latch };

enum class Hook : std::uint8_t {
  try_acquire,
  try_release,
  try_acquire_shared,
  try_release_shared,
  is_held_exclusively,
};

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

std::string_view name_of(Hook hook);
/// Such as "bool try_release(int)".
std::string signature_of(Hook hook);
/// The trace's line for a call of a hook, such as "try_release(1) returns false".
std::string describe_hook_result(Hook hook, int amount, int result);

}  // namespace aqs::check
