#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "scenarios/clients/generated/client_program.hpp"
#include "scenarios/clients/generated/generator.hpp"

namespace aqs::check {

/// One way to construct the object, and what is known of it.
struct Setup {
  std::vector<Value> arguments;
  std::unique_ptr<ClientProgram> program;  ///< What `own_code` runs.
  std::unique_ptr<SerialModel> own_code;
  std::unique_ptr<SerialModel> contract{};  ///< Null if there is none.
  std::optional<CallId> opener{};           ///< See ClientBounds.

  /// For each block, a shortest script whose last call reaches it.
  std::map<BlockId, Script> ways_to{};
  /// A shortest script whose last call fails or never ends, if any does.
  Script way_to_failure{};

  /// What calls are held to.
  [[nodiscard]] SerialModel& standard() const { return contract ? *contract : *own_code; }
};

}  // namespace aqs::check
