#include "scenarios/clients/generated/arguments.hpp"

#include <algorithm>
#include <cstddef>
#include <map>

namespace aqs::check {
namespace {

constexpr Value kLargestSmallConstant = 1024;
constexpr std::size_t kMostIntegers = 9;
constexpr std::size_t kMostLists = 64;

}  // namespace

std::vector<Value> integers_to_try(const std::set<Value>& constants) {
  std::vector<Value> integers = {1, 2, 3};
  for (const Value constant : constants) {
    if (constant < 3 || constant > kLargestSmallConstant) continue;
    for (const Value near : {constant, constant + 1, constant - 1}) {
      if (integers.size() < kMostIntegers && std::ranges::count(integers, near) == 0)
        integers.push_back(near);
    }
  }
  return integers;
}

std::vector<std::vector<Value>> argument_lists(std::span<const UserParameter> parameters,
                                               const std::vector<Value>& integers) {
  const std::vector<Value> truths = {0, 1};
  std::multimap<std::size_t, std::vector<Value>> lists = {{0, {}}};  // By the sum of positions.
  for (const UserParameter& parameter : parameters) {
    const std::vector<Value>& values = parameter.type == UserParameter::Type::integer ? integers
                                       : parameter.type == UserParameter::Type::truth
                                           ? truths
                                           : parameter.enumerators;
    std::multimap<std::size_t, std::vector<Value>> longer;
    for (const auto& [lateness, list] : lists) {
      for (std::size_t position = 0; position < values.size(); ++position) {
        longer.emplace(lateness + position, list)->second.push_back(values[position]);
      }
    }
    while (longer.size() > kMostLists) longer.erase(std::prev(longer.end()));
    lists = std::move(longer);
  }
  std::vector<std::vector<Value>> all;
  all.reserve(lists.size());
  for (auto& [lateness, list] : lists) all.push_back(std::move(list));
  return all;
}

}  // namespace aqs::check
