#pragma once

#include <optional>
#include <span>
#include <string>

#include "scenarios/clients/generated/repertoire.hpp"

namespace aqs::check {

/// One call of a generated client, as it went in a run.
struct MadeCall {
  ThreadIndex thread = 0;
  CallId call = 0;
  std::optional<CallOutcome> outcome{};
  bool is_raced = false;  ///< Whether another call ran while it did.
  bool slept = false;
  bool by_chance = false;  ///< Whether its run was any other than the first that an engine tries.
};

/// The scenario whose threads make `calls`, which are in the order in which they began, on an
/// object that is constructed from `arguments` and audited under `terms`.
std::string scenario_of_client(const Repertoire& repertoire, std::span<const Value> arguments,
                               const AuditTerms& terms, std::span<const MadeCall> calls);

/// Such as "Gate(2, true)".
std::string construction_text(const AuditedClass& type, std::span<const Value> arguments);

}  // namespace aqs::check
