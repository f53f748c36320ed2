#pragma once

#include <span>
#include <string>
#include <string_view>

#include "scenarios/dumps/diagnosis.hpp"

namespace aqs::check::dumps {

/// A scenario file that ends in `deadlock`.
std::string write_scenario(const Finding& finding);

/// Where a finding's scenario went.
struct SavedScenario {
  std::string path;
  std::string command;  ///< Runs it.
  std::string spared;   ///< A different file that already had its usual name, if there was one.
};

/// `saved` has one entry for each finding.
std::string render_text(const Diagnosis& diagnosis, std::span<const SavedScenario> saved);
std::string render_json(const Diagnosis& diagnosis, std::span<const SavedScenario> saved);

}  // namespace aqs::check::dumps
