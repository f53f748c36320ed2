#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "models/runtime/op.hpp"

namespace aqs::check {

/// A known way to get the algorithm wrong, which the checking layer can seed at run time.
enum class Fault : std::uint8_t {
  none,
  prev_after_cas,
  no_backward_scan,
  forward_scan,
  no_propagate,
  no_head_recheck,
  cancel_no_wake,
  cancel_trusts_dead_pred,
  park_without_retry,
  stale_tail_query,
  reader_behind_timeout,
  lost_interrupt,
  await_unowned,
  head_before_tail,
  fair_reread_blocks,
  hook_throw_no_cancel,
  keeps_cancelled_nodes,
  late_interrupt_breaks_barrier,
  weak_handshake,
  early_free,
  destroy_without_waiting,
};

struct FaultInfo {
  Fault fault;
  std::string_view name;
  std::string_view report;  ///< The bug number, where it has one.
  std::string_view description;
};

/// Seeds `weak-handshake` in an access to a cell.
void weaken_handshake(Op& op);

/// Every fault but `none`.
std::span<const FaultInfo> all_faults();
std::optional<Fault> find_fault(std::string_view name);
/// Empty for `none`.
std::string_view name_of(Fault fault);

}  // namespace aqs::check
