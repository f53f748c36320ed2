#include "models/specs/barrier_specification.hpp"

#include <algorithm>

#include "models/specs/ghost_cell.hpp"
#include "models/specs/specifications.hpp"

namespace aqs::check {
namespace {

constexpr int kCause = 1;
constexpr int kBroken = 2;

}  // namespace

// A barrier for more parties than there are threads never trips, so one count is enough.
std::size_t BarrierSpecification::indexes() const {
  return parties_ <= kMaxThreads ? static_cast<std::size_t>(parties_) : 1;
}

void BarrierSpecification::arriving() const {
  for (std::size_t index = 0; index < indexes(); ++index) {
    // Glued to an earlier op, an arrival would count too soon.
    semaphores_[index].take(specifications::kRelease, {1}, index == 0 ? Ghost::yes : Ghost::glued);
  }
}

void BarrierSpecification::passed(const CallSite& call, int index) const {
  if (index < 0 || index >= parties_) breach(call, "returned an index that no party can have");
  const std::size_t counted = std::min(static_cast<std::size_t>(index), indexes() - 1);
  if (semaphores_[counted].take(specifications::kAcquire, {parties_}).allowed()) return;
  breach(call, "returned, but its round lacks a party or has given the same index twice");
}

void BarrierSpecification::left_by_exception(const CallSite& call) const {
  for (std::size_t index = 0; index < indexes(); ++index) {
    if (semaphores_[index].take(specifications::kAcquire, {1}).allowed()) continue;
    breach(call, "threw, but its round had tripped and let another party through");
  }
}

void BarrierSpecification::saw_cause_to_break() const { ghost_or(address_of(seen_), kCause); }

void BarrierSpecification::saw_broken() const { ghost_or(address_of(seen_), kBroken); }

void BarrierSpecification::check_at_rest(const CallSite& declaration) const {
  for (std::size_t index = 0; index < indexes(); ++index) {
    if (semaphores_[index].preview(specifications::kState).state == 0) continue;
    breach(declaration, "let only some of the parties of a round through");
  }
  if (ghost_load(address_of(seen_)) == kBroken) {
    breach(declaration, "broke, though nobody was interrupted, timed out or reset it");
  }
}

}  // namespace aqs::check
