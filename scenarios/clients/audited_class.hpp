#pragma once

#include <cstddef>

#include "scenarios/clients/contract.hpp"
#include "scenarios/objects/custom_class.hpp"

namespace aqs::check {

/// What an audit asks of a user's class, beyond what a scenario does.
class AuditedClass : public CustomClass {
 public:
  [[nodiscard]] virtual bool has(Hook hook) const = 0;
  [[nodiscard]] virtual bool is_constructible(std::size_t arguments) const = 0;
  /// Whether `set_owner` last stored the calling thread.
  [[nodiscard]] virtual bool records_caller_as_owner(std::byte* object) const = 0;
};

}  // namespace aqs::check
