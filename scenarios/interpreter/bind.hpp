#pragma once

#include <memory>
#include <optional>

#include "models/runtime/program.hpp"
#include "scenarios/objects/custom_class.hpp"
#include "scenarios/syntax/scenario.hpp"

namespace aqs::check {

struct BindOptions {
  std::optional<Fault> fault;  ///< Replaces the scenario's own.
  /// Ends each execution with an `outcome` op that gives every variable and every object's state.
  bool report_outcomes = false;
  CustomProvider* custom = nullptr;  ///< Must outlive the program.
};

/// The program that runs `scenario` on the checked core and holds each call to its contract.
/// It keeps its own copy of the scenario. Its sites name `scenario.file`, and its last thread is
/// always "finally". Throws InputError for a `custom` object that does not fit its class.
std::unique_ptr<Program> bind_scenario(const Scenario& scenario, const BindOptions& options = {});

}  // namespace aqs::check
