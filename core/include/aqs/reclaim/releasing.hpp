#pragma once

#include <atomic>
#include <cstdint>

#include "aqs/reclaim/hazards.hpp"
#include "aqs/reclaim/sweeper.hpp"

namespace aqs::detail {

/// A release goes on to read the queue after it has freed the state, and by then another thread
/// may have acquired the synchronizer and begun to destroy it. While a `Releasing` lives, that
/// destructor waits. It costs two plain stores to a cache line that the releaser owns.
///
/// `kMayNest` says that the hook may release other synchronizers, each of which needs a cell.
template <class Layer, bool kMayNest>
class Releasing {
  using RecordPtr = typename HazardRecord<Layer>::Ptr;

 public:
  [[gnu::always_inline]] explicit Releasing(std::uintptr_t object) {
    if (Layer::collects_garbage()) return;
    hazards_ = &Hazards<Layer>::mine();
    if constexpr (kMayNest) hazards_ = &hazards_->enter_hook();
    record_ = hazards_->record();
    // Release suffices: a thread may destroy the object only after it has seen the state freed,
    // which this thread does later.
    cell(record_).store(object, std::memory_order_release);
  }
  Releasing(const Releasing&) = delete;
  Releasing& operator=(const Releasing&) = delete;
  [[gnu::always_inline]] ~Releasing() {
    if (Layer::collects_garbage()) return;
    // Release orders this thread's last use of the object before its destruction.
    cell(record_).store(0, std::memory_order_release);
    if constexpr (kMayNest) hazards_->leave_hook();
  }

  static void wait_for_all(std::uintptr_t object) {
    if (Layer::collects_garbage()) return;
    for (RecordPtr record = Registry<Layer>::newest(); record; record = record->older.load()) {
      while (cell(record).load() == object) Layer::relax();
    }
  }

 private:
  static auto& cell(RecordPtr record) {
    return kMayNest ? record->releasing_custom : record->releasing;
  }

  Hazards<Layer>* hazards_ = nullptr;
  RecordPtr record_{};
};

}  // namespace aqs::detail
