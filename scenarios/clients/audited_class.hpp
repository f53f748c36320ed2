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
  /// Invokes a release. If its hook ends with a store weaker than seq_cst, that store takes effect
  /// only after the look at the queue. C++ and x86 both allow this, and Relacy cannot produce it
  /// when the waiter's last attempt is a read-modify-write.
  virtual int release_late(std::byte* object, CustomMethod method, int amount) const = 0;
};

}  // namespace aqs::check
