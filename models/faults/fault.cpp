#include "models/faults/fault.hpp"

#include <algorithm>
#include <array>

namespace aqs::check {
namespace {

constexpr auto kFaults = std::to_array<FaultInfo>({
    {Fault::prev_after_cas, "prev-after-cas", "",
     "a joining node sets prev only after it has become the tail"},
    {Fault::no_backward_scan, "no-backward-scan", "",
     "a wake-up goes to next, with no walk back from the tail"},
    {Fault::forward_scan, "forward-scan", "",
     "a wake-up skips cancelled nodes along next, and stops at null or a self-link"},
    {Fault::no_propagate, "no-propagate", "JDK-6801020",
     "a shared release that finds the first waiter awake leaves no PROPAGATE"},
    {Fault::no_head_recheck, "no-head-recheck", "JDK-7011859",
     "a new shared head tests only the old head's status"},
    {Fault::cancel_no_wake, "cancel-no-wake", "", "a cancelling node never wakes its successor"},
    {Fault::cancel_trusts_dead_pred, "cancel-trusts-dead-pred", "",
     "a cancelling node leaves the wake-up to a predecessor whose thread is gone"},
    {Fault::park_without_retry, "park-without-retry", "",
     "a waiter parks right after setting SIGNAL, with no last attempt"},
    {Fault::stale_tail_query, "stale-tail-query", "JDK-8191483",
     "the queue queries count a cancelled tail as a waiter"},
    {Fault::reader_behind_timeout, "reader-behind-timeout", "",
     "a new shared head does not propagate past a cancelled exclusive node"},
    {Fault::lost_interrupt, "lost-interrupt", "JDK-8191937",
     "an interrupt taken while parked is not restored when the hook throws"},
    {Fault::await_unowned, "await-unowned", "JDK-8187408",
     "a condition wait edits the waiter list before it checks for the lock"},
    {Fault::head_before_tail, "head-before-tail", "JDK-6803402",
     "the fairness query reads head before tail, and follows a null head"},
    {Fault::fair_reread_blocks, "fair-reread-blocks", "JDK-6207928",
     "a reader's second hold queues behind a writer"},
    {Fault::hook_throw_no_cancel, "hook-throw-no-cancel", "JDK-6503247",
     "a hook that throws leaves its node in the queue"},
    {Fault::keeps_cancelled_nodes, "keeps-cancelled-nodes", "JDK-6460501",
     "nodes that time out stay linked"},
    {Fault::late_interrupt_breaks_barrier, "late-interrupt-breaks-barrier", "JDK-6366811",
     "an interrupt after a barrier trips breaks its next round"},
    {Fault::weak_handshake, "weak-handshake", "",
     "the state and the statuses are only released and acquired, not seq_cst"},
    {Fault::early_free, "early-free", "",
     "a node is freed once no link holds it, though a thread still does"},
    {Fault::destroy_without_waiting, "destroy-without-waiting", "",
     "a destructor does not wait for a thread that is still releasing"},
});

}  // namespace

void weaken_handshake(Op& op) {
  const FieldRole role = op.type->field.role;
  if (op.order != std::memory_order_seq_cst) return;
  if (role != FieldRole::state && role != FieldRole::status) return;
  op.failure_order = std::memory_order_acquire;
  op.order = op.kind == OpKind::load    ? std::memory_order_acquire
             : op.kind == OpKind::store ? std::memory_order_release
                                        : std::memory_order_acq_rel;
}

std::span<const FaultInfo> all_faults() { return kFaults; }

std::optional<Fault> find_fault(std::string_view name) {
  const auto* found = std::ranges::find(kFaults, name, &FaultInfo::name);
  return found == kFaults.end() ? std::nullopt : std::optional(found->fault);
}

std::string_view name_of(Fault fault) {
  const auto* found = std::ranges::find(kFaults, fault, &FaultInfo::fault);
  return found == kFaults.end() ? std::string_view() : found->name;
}

}  // namespace aqs::check
