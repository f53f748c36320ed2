#pragma once

#include <array>
#include <cstddef>

#include "models/specs/call_contract.hpp"
#include "models/specs/ghost_object.hpp"

namespace aqs::check {

/// A barrier, specified as one ghost semaphore for each index that it returns.
///
/// A round that trips takes `parties` arrivals and returns each index once; any other arrival
/// ends in an exception. So an arrival adds a permit to each semaphore, an exception takes one from
/// each, a return takes `parties` from that of its index, and in the end all are empty.
class BarrierSpecification {
 public:
  explicit BarrierSpecification(int parties) : parties_(parties) {}

  void arriving() const;
  void passed(const CallSite& call, int index) const;
  void left_by_exception(const CallSite& call) const;

  /// A party was interrupted or timed out, or the barrier was reset.
  void saw_cause_to_break() const;
  void saw_broken() const;

  /// Every other thread must have ended.
  void check_at_rest(const CallSite& declaration) const;

 private:
  [[nodiscard]] std::size_t indexes() const;

  int parties_;
  std::array<GhostObject, kMaxThreads> semaphores_;
  int seen_ = 0;
};

}  // namespace aqs::check
