#include "models/layer/cells.hpp"

#include "models/faults/fault.hpp"
#include "models/runtime/thread_heap.hpp"

namespace aqs::check {
namespace {

/// Members are destructed from the last to the first.
void note_destructed(ThreadContext& thread, Address cell, std::size_t bytes) {
  if (cell + bytes != thread.destructed_start) thread.destructed_bytes = 0;
  thread.destructed_start = cell;
  thread.destructed_bytes += bytes;
}

}  // namespace

Word access_cell(Access access, const CellType& type, Address cell, Word operand, Word expected,
                 Site site) {
  Op op{.kind = access.kind,
        .order = static_cast<std::memory_order>(access.order),
        .failure_order = static_cast<std::memory_order>(access.failure_order),
        .cell = cell,
        .type = &type,
        .operand = operand,
        .expected = expected,
        .site = site.code()};
  if (seeded(Fault::weak_handshake)) weaken_handshake(op);
  return perform(op);
}

void mark_lifetime(OpKind kind, const CellType& type, Address cell, Word value) {
  ThreadContext* thread = running_thread();
  if (thread == nullptr) return;
  if (ThreadHeap* heap = ThreadHeap::owner_of(cell); heap != nullptr && kind == OpKind::destruct) {
    ThreadHeap::is_foreign(cell) ? note_destructed(*thread, cell, type.bytes)
                                 : heap->quarantine_when_freed(cell);
  }
  if (!thread->building_node) {
    perform({.kind = kind, .cell = cell, .type = &type, .operand = value});
  } else if (value != 0) {
    refuse("a node's variables must start at zero");
  }
}

bool fails_spuriously(Site site) {
  ThreadContext* thread = running_thread();
  if (thread == nullptr) return false;
  thread->failed_spuriously =
      !thread->failed_spuriously && happens(Chance::weak_swap_fails, site.code());
  return thread->failed_spuriously;
}

}  // namespace aqs::check
