#include "scenarios/clients/contract.hpp"

#include <fmt/format.h>

#include <array>
#include <stdexcept>
#include <vector>

#include "reports/text/printable.hpp"
#include "reports/text/suggest.hpp"

namespace aqs::check {
namespace {

constexpr std::array<ContractInfo, 5> kContracts = {{
    {Contract::mutex, "mutex", "One thread at a time holds it", true, false, ""},
    {Contract::reentrant_mutex, "reentrant-mutex", "A mutex that its holder can take again", true,
     false, ""},
    {Contract::rwlock, "rwlock", "One writer or any number of readers hold it", true, true, ""},
    {Contract::semaphore, "semaphore", "Threads take and add permits, several at a time", false,
     true, "int permits"},
    {Contract::latch, "latch", "Every waiter passes once it is counted down to zero", false, true,
     "int count"},
}};

}  // namespace

std::span<const ContractInfo> all_contracts() { return kContracts; }

const ContractInfo& find_contract(std::string_view name) {
  std::vector<std::string_view> names;
  std::string list;
  for (const ContractInfo& info : kContracts) {
    if (info.name == name) return info;
    names.push_back(info.name);
    list.append(list.empty() ? "" : ", ").append(info.name);
  }
  throw std::invalid_argument(fmt::format("there is no contract '{}' (there are {}){}",
                                          printable_line(name), list, did_you_mean(name, names)));
}

std::optional<Hook> hook_behind(CustomMethod method) {
  using enum CustomMethod;
  if (method < release) return Hook::try_acquire;
  if (method == release) return Hook::try_release;
  if (method < release_shared) return Hook::try_acquire_shared;
  if (method == release_shared) return Hook::try_release_shared;
  return method == is_held_exclusively ? std::optional(Hook::is_held_exclusively) : std::nullopt;
}

std::string signature_of(Hook hook) {
  return fmt::format("{} {}({})", hook == Hook::try_acquire_shared ? "int" : "bool", name_of(hook),
                     hook == Hook::is_held_exclusively ? "" : "int");
}

}  // namespace aqs::check
