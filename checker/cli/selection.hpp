#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reports/results/result.hpp"
#include "scenarios/catalogue/catalogue.hpp"
#include "scenarios/syntax/scenario.hpp"

namespace aqs::check {

/// A scenario that `run` is to check.
struct Selected {
  std::string name;     ///< What results call it; no other in its list has it.
  std::string operand;  ///< What selects it alone on a command line.
  bool built_in = false;
  Engine engine = Engine::states;
  Scenario scenario;  ///< Of a Java program, it has only the file.
  bool is_java = false;
};

/// The engine that checks `entry` when the whole catalogue is run, if one does.
std::optional<Engine> engine_for(const CatalogueEntry& entry, std::optional<Engine> wanted);

/// Reads and parses files, folders, catalogue names and topics, each scenario once, in an order
/// that is the same on every machine. No inputs means the catalogue. Prints the mistakes of all
/// the inputs, and then throws UsageError.
std::vector<Selected> select_scenarios(const std::vector<std::string>& inputs,
                                       std::optional<Engine> wanted);

}  // namespace aqs::check
