#pragma once

#include <string>
#include <vector>

#include "scenarios/objects/custom_class.hpp"

namespace aqs::check {

inline constexpr unsigned kDefaultDepth = 1;
inline constexpr unsigned kGreatestDepth = 12;

/// Methods by name. `give` is called only by a thread whose `take` has succeeded.
struct MethodPair {
  std::string take;
  std::string give;
};

/// What a user says about the clients to generate.
struct ClientChoices {
  std::vector<std::vector<Value>> constructions{};  ///< If there are none, small values are tried.
  std::vector<std::string> methods{};               ///< If there are none, all are called.
  std::vector<std::string> skipped{};
  std::vector<MethodPair> pairs{};
};

}  // namespace aqs::check
