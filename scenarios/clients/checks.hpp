#pragma once

// The tables that batteries are made of.

#include <span>

#include "scenarios/clients/battery.hpp"

namespace aqs::check {

/// For whatever has an exclusive mode.
std::span<const AuditCheck> exclusion_checks();
std::span<const AuditCheck> reentry_checks();
std::span<const AuditCheck> rwlock_checks();
std::span<const AuditCheck> semaphore_checks();
std::span<const AuditCheck> latch_checks();

}  // namespace aqs::check
