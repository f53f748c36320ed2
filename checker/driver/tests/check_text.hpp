#pragma once

#include <string>
#include <string_view>

#include "checker/driver/check.hpp"
#include "scenarios/catalogue/catalogue.hpp"
#include "scenarios/interpreter/bind.hpp"

namespace aqs::check {

inline constexpr std::string_view kTestFile = "test.aqs";

inline std::unique_ptr<Program> program_of(std::string_view text) {
  return bind_scenario(parse_scenario(text, kTestFile));
}

inline CheckResult check_text(std::string_view text, const SearchOptions& options = {}) {
  return check(*program_of(text), options, {{std::string(kTestFile), std::string(text)}});
}

}  // namespace aqs::check
