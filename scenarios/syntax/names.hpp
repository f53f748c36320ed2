#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "scenarios/syntax/cursor.hpp"
#include "scenarios/syntax/scenario.hpp"

namespace aqs::check {

/// Some of a scenario's threads, numbered in file order.
struct ThreadRange {
  std::size_t first = 0;
  std::size_t count = 0;
};

/// Such as "lock 'm'".
std::string describe(const ObjectDeclaration& object);

std::optional<std::size_t> find_object(const Scenario& scenario, std::string_view name);
/// The object called `name`. An error also considers the `other_names` that could stand there.
std::size_t resolve_object(const Cursor& cursor, const Scenario& scenario, const Token& name,
                           std::span<const std::string_view> other_names = {});
const MethodInfo& resolve_method(const Cursor& cursor, const ObjectDeclaration& object,
                                 const Token& name);
/// What to say of `typed`, which is not among the `names` of an object's methods.
std::string advice_on_method(std::string_view typed, const std::vector<std::string_view>& names);
/// Reads `t` or `t[0]`, and marks the group as named.
ThreadRange read_threads(Cursor& cursor, Scenario& scenario);

}  // namespace aqs::check
