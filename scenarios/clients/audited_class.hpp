#pragma once

#include <cstddef>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "models/runtime/program.hpp"
#include "scenarios/clients/contract.hpp"
#include "scenarios/objects/custom_class.hpp"

namespace aqs::check {

/// A basic block of the user's code.
struct CodeBlock {
  std::vector<CodeSite> lines;
  bool is_branch = false;  ///< False for what the compiler added, such as the code that unwinds.
};

/// The user's constructor threw, and so rejects its arguments.
class ConstructorThrew : public Refused {
 public:
  using Refused::Refused;
};

/// What an audit asks of a user's class, beyond what a scenario does.
class AuditedClass : public CustomClass {
 public:
  [[nodiscard]] virtual const std::string& name() const = 0;
  /// Whether it is a synchronizer itself, and not the wrapper of one.
  [[nodiscard]] virtual bool is_synchronizer() const = 0;
  [[nodiscard]] virtual bool has(Hook hook) const = 0;
  /// The parameters of each. No two have the same number.
  [[nodiscard]] virtual std::vector<std::vector<UserParameter>> constructors() const = 0;
  /// The integers in its source.
  [[nodiscard]] virtual std::set<Value> constants() const = 0;
  /// Thrown::type as a programmer would write it.
  [[nodiscard]] virtual std::string exception_name(const char* type) const = 0;

  /// It is told of an audit before any of its methods runs in one.
  virtual void prepare_audit(const AuditTerms& /*terms*/) const {}

  /// By BlockId.
  [[nodiscard]] virtual std::span<const CodeBlock> blocks() const = 0;
  /// Those that have run since the last call.
  [[nodiscard]] virtual std::vector<BlockId> take_reached_blocks() const = 0;

  /// Whether `set_owner` last stored the calling thread.
  [[nodiscard]] virtual bool records_caller_as_owner(std::byte* object) const = 0;

  [[nodiscard]] bool is_constructible(std::size_t arguments) const {
    for (const std::vector<UserParameter>& parameters : constructors()) {
      if (parameters.size() == arguments) return true;
    }
    return false;
  }
};

}  // namespace aqs::check
