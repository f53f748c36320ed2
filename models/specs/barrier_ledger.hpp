#pragma once

#include <array>
#include <cstddef>

#include "models/specs/call_contract.hpp"

namespace aqs::check {

/// A barrier's contract. It has no state word to watch, so its calls are counted in ghost cells.
///
/// A round that trips takes `parties` arrivals and returns each index once; any other arrival
/// ends in an exception. So for each index, the arrivals are never fewer than `parties` times its
/// returns plus the exceptions, and in the end they are equal.
class BarrierLedger {
 public:
  explicit BarrierLedger(int parties) : parties_(parties) {}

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
  std::array<int, kMaxThreads> credit_{};
  int seen_ = 0;
};

}  // namespace aqs::check
