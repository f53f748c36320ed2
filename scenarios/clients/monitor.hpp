#pragma once

#include <memory>

#include "scenarios/clients/audited_class.hpp"
#include "scenarios/clients/battery.hpp"

namespace aqs::check {

/// `audited`, with each call that `check` makes held to `contract`.
/// A scenario may call an acquire hook directly only while no other thread is in a call.
std::unique_ptr<CustomClass> monitor(const AuditedClass& audited, Contract contract,
                                     const AuditCheck& check);

}  // namespace aqs::check
