#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "aqs/layer.hpp"
#include "aqs/visibility.hpp"

namespace aqs::detail {

template <class Layer>
struct Node;

template <class Layer>
using NodePtr = typename Layer::template Ptr<Node<Layer>>;

/// What one thread shows to all others: the memory that it is using. Records are never freed; a
/// thread that exits leaves its record to the next thread that needs one.
template <class Layer>
struct HazardRecord {
  using Ptr = typename Layer::template Ptr<HazardRecord>;
  static constexpr std::size_t kSlots = 8;

  /// The address of the synchronizer that the thread is releasing, or 0: one of the library's, and
  /// a user's, whose hook may be releasing the former.
  typename Layer::template Atomic<std::uintptr_t, part("releasing")> releasing;
  typename Layer::template Atomic<std::uintptr_t, part("releasing")> releasing_custom;
  std::array<typename Layer::template Atomic<NodePtr<Layer>, part("hazard")>, kSlots> hazards;
  typename Layer::template Atomic<Ptr, part("older")> older;
  typename Layer::template Atomic<bool, part("vacant")> vacant;

  // Only for the thread that has claimed the record.
  typename Layer::template Plain<NodePtr<Layer>, part("nodes")> nodes;
  typename Layer::template Plain<std::size_t, part("credit")> credit;
};

/// The list of all records, which only grows. Real threads have real/record_registry.hpp.
template <class Layer>
class AQS_PROCESS_WIDE Registry {
  using RecordPtr = typename HazardRecord<Layer>::Ptr;

 public:
  static RecordPtr newest() { return instance().newest_.load(); }

  static RecordPtr claim() {
    for (RecordPtr record = newest(); record; record = record->older.load()) {
      if (try_claim(record)) return record;
    }
    const RecordPtr fresh = Layer::template make_permanent<HazardRecord<Layer>>();
    for (;;) {
      const RecordPtr older = newest();
      // Relaxed: the record is not published yet.
      fresh->older.store(older, std::memory_order_relaxed);
      if (compare_and_set<Layer>(instance().newest_, older, fresh)) return fresh;
    }
  }

  static bool try_claim(RecordPtr record) {
    return compare_and_set<Layer>(record->vacant, true, false);
  }
  static void vacate(RecordPtr record) { record->vacant.store(true); }

 private:
  static Registry& instance() { return Layer::template global<Registry>(); }

  typename Layer::template Atomic<RecordPtr, part("records")> newest_;
};

}  // namespace aqs::detail
