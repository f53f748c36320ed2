#include "checker/engines/relacy/binding/memory.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <variant>

#include "checker/engines/relacy/binding/library.hpp"

namespace aqs::check::relacy {

struct RelacyCell {
  std::variant<std::monostate, rl::atomic<Word>, rl::var<Word>> object;
};

namespace {

rl::debug_info place_of(const Op& op) {
  const bool is_named = op.type != nullptr && *op.type->name != '\0';
  return {is_named ? op.type->name : op.site.function, op.site.file, op.site.line};
}

rl::memory_order update_order(std::memory_order order) {
  switch (order) {
    case std::memory_order::relaxed: return rl::mo_relaxed;
    case std::memory_order::consume:
    case std::memory_order::acquire: return rl::mo_acquire;
    case std::memory_order::release: return rl::mo_release;
    case std::memory_order::acq_rel: return rl::mo_acq_rel;
    default: return rl::mo_seq_cst;
  }
}

/// What remains of `order` for an op that only loads or only stores, and so has no use for `other`.
rl::memory_order one_way_order(std::memory_order order, rl::memory_order own,
                               rl::memory_order other) {
  const rl::memory_order whole = update_order(order);
  if (whole == other) return rl::mo_relaxed;
  return whole == rl::mo_acq_rel ? own : whole;
}

/// While it lives, what the running thread stores is older than all threads and orders nothing.
/// Relacy starts every clock at 1, which is the time that the next store gets.
class BeforeAllThreads {
 public:
  BeforeAllThreads()
      : clock_(rl::ctx().threadx_->acq_rel_order_,
               static_cast<std::size_t>(rl::ctx().get_thread_count())) {
    std::ranges::swap_ranges(clock_, saved_);
  }
  BeforeAllThreads(const BeforeAllThreads&) = delete;
  BeforeAllThreads& operator=(const BeforeAllThreads&) = delete;
  ~BeforeAllThreads() { std::ranges::swap_ranges(clock_, saved_); }

 private:
  std::span<rl::timestamp_t> clock_;
  std::array<rl::timestamp_t, kMaxThreads> saved_{};
};

Word access_atomic(rl::atomic<Word>& atomic, const Op& op, bool writes, Word left) {
  const rl::debug_info place = place_of(op);
  switch (op.kind) {
    case OpKind::load:
      return atomic.load(one_way_order(op.order, rl::mo_acquire, rl::mo_release), place);
    case OpKind::store: {
      const Word replaced = atomic.debug_value();
      atomic.store(left, one_way_order(op.order, rl::mo_release, rl::mo_acquire), place);
      return replaced;
    }
    case OpKind::compare_exchange: {
      // Relacy's form with two orders predates C++17, and ignores the pairs that it added.
      Word found = op.expected;
      const rl::memory_order order = update_order(writes ? op.order : op.failure_order);
      atomic.compare_exchange_strong(found, op.operand, order, place);
      return found;
    }
    default: return atomic.exchange(left, update_order(op.order), place);
  }
}

}  // namespace

RelacyMemory::RelacyMemory(Locations& locations) : locations_(locations) {}

RelacyMemory::~RelacyMemory() { abandon(); }

void RelacyMemory::clear() {
  // In reverse, a node's cells come before the node.
  for (auto id = used_.rbegin(); id != used_.rend(); ++id) {
    Location& location = locations_[*id];
    if (location.node != *id) {
      forget(location);
    } else if (location.cell != nullptr) {
      rl::ctx().free(location.cell, false, {});
    }
  }
  loose_cells_taken_ = 0;
  abandon();
}

void RelacyMemory::abandon() {
  for (const LocationId id : used_) {
    Location& location = locations_[id];
    location.cell = nullptr;
    location.claimants = 0;
    location.born = kNever;
    location.in_use = location.destructed = false;
  }
  used_.clear();
  // Their destructors would call into a context that is gone.
  for (const auto& cell : std::span(loose_cells_).first(loose_cells_taken_)) {
    std::construct_at(cell.get());
  }
  loose_cells_taken_ = 0;
}

bool RelacyMemory::suits(const Location& cell, const Op& op) {
  return cell.cell == nullptr ||
         std::holds_alternative<rl::var<Word>>(cell.cell->object) == is_plain(op.kind);
}

Word RelacyMemory::access(Location& cell, const Op& op, bool writes, Word left) {
  auto& object = (cell.cell != nullptr ? *cell.cell : make_cell(cell, op)).object;
  if (auto* atomic = std::get_if<rl::atomic<Word>>(&object)) {
    return access_atomic(*atomic, op, writes, left);
  }
  auto plain = std::get<rl::var<Word>>(object)(place_of(op));
  if (!writes) return plain.load();
  plain.store(left);
  return 0;
}

RelacyCell& RelacyMemory::make_cell(Location& cell, const Op& op) {
  if (cell.node != kNowhere) {
    cell.cell = std::construct_at(locations_[cell.node].cell + cell.offset);
  } else {
    if (loose_cells_taken_ == loose_cells_.size()) {
      loose_cells_.push_back(std::make_unique<RelacyCell>());
    }
    cell.cell = loose_cells_[loose_cells_taken_++].get();
  }
  const BeforeAllThreads before_all_threads;
  if (is_plain(op.kind)) {
    cell.cell->object.emplace<rl::var<Word>>(cell.value);
  } else {
    // A relaxed store would carry the thread's last release fence.
    cell.cell->object.emplace<rl::atomic<Word>>().store(
        cell.value, rl::mo_release, {"the initial value", op.site.file, op.site.line});
  }
  return *cell.cell;
}

void RelacyMemory::forget(Location& cell) {
  if (cell.cell != nullptr) cell.cell->object.emplace<std::monostate>();
  cell.cell = nullptr;
}

void RelacyMemory::allocate(Location& node, const Op& op) {
  // Which bytes begin a cell is not known yet. Room that none uses is never touched.
  node.cell = static_cast<RelacyCell*>(
      rl::ctx().alloc(op.object->bytes * sizeof(RelacyCell), false, place_of(op)));
}

void RelacyMemory::fence(const Op& op) {
  if (op.order != std::memory_order::relaxed) {
    rl::atomic_thread_fence(update_order(op.order), place_of(op));
  }
}

std::uint64_t RelacyMemory::tick() { return ++rl::ctx().threadx_->own_acq_rel_order_; }

bool RelacyMemory::is_after(ThreadIndex thread, std::uint64_t time) {
  return rl::ctx().threadx_->acq_rel_order_[thread] >= time;
}

void RelacyMemory::remark(const char* text, const Op& op) {
  if (rl::ctx().collecting_history()) rl::ctx().exec_log_msg(place_of(op), text);
}

}  // namespace aqs::check::relacy
