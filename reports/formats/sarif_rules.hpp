#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "reports/results/result.hpp"

namespace aqs::check {

/// What an alert says about its kind of result. GitHub requires each of these texts.
struct SarifRule {
  std::string_view id;
  std::string_view summary;
  std::string description;
  std::string help;
};

std::vector<SarifRule> sarif_rules();

/// The rule of a result that is not as expected.
std::string_view rule_of(const Result& result);

}  // namespace aqs::check
