#include "models/layer/cells.hpp"

#include "models/faults/fault.hpp"
#include "models/runtime/thread_heap.hpp"

namespace aqs::check {
namespace {

/// The construction whose stand-in `address` lies in, if any.
const NodeConstruction* construction_at(Address address) {
  const ThreadContext* thread = running_thread();
  const NodeConstruction* construction = thread != nullptr ? thread->construction : nullptr;
  while (construction != nullptr && address - construction->stand_in >= construction->bytes) {
    construction = construction->outer;
  }
  return construction;
}

[[gnu::noinline]] void redirect_to_node(Op& op) {
  if (construction_at(op.operand) != nullptr) {
    refuse("a node's constructor stores the node's own address: do that once Layer::make returns",
           op.site);
  }
  if (const NodeConstruction* construction = construction_at(op.cell)) {
    op.cell += construction->node - construction->stand_in;
  }
}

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
  if (const ThreadContext* thread = running_thread(); thread && thread->construction) {
    redirect_to_node(op);
  }
  return perform(op);
}

void construct_cell(const CellType& type, Address cell, Word value, OpKind first_write, Site site) {
  if (construction_at(cell) != nullptr) {
    if (value != 0)
      access_cell({first_write, std::memory_order_relaxed}, type, cell, value, 0, site);
  } else if (running_thread() != nullptr) {
    perform({.kind = OpKind::construct, .cell = cell, .type = &type, .operand = value});
  }
}

void destruct_cell(const CellType& type, Address cell) {
  ThreadContext* thread = running_thread();
  if (thread == nullptr || construction_at(cell) != nullptr) return;
  if (ThreadHeap* heap = ThreadHeap::owner_of(cell)) {
    ThreadHeap::is_foreign(cell) ? note_destructed(*thread, cell, type.bytes)
                                 : heap->quarantine_when_freed(cell);
  }
  perform({.kind = OpKind::destruct, .cell = cell, .type = &type});
}

bool fails_spuriously(Site site) {
  ThreadContext* thread = running_thread();
  if (thread == nullptr) return false;
  thread->failed_spuriously =
      !thread->failed_spuriously && happens(Chance::weak_swap_fails, site.code());
  return thread->failed_spuriously;
}

}  // namespace aqs::check
