#pragma once

#include <cstdint>

#include "aqs/reclaim/hazards.hpp"
#include "aqs/reclaim/sweeper.hpp"

namespace aqs::detail {

/// A release goes on to read the queue after it has freed the state, and by then another thread
/// may have acquired the synchronizer and begun to destroy it. While a `Releasing` lives, that
/// destructor waits. It costs two plain stores to a line that the releaser owns.
template <class Layer>
class Releasing {
 public:
  explicit Releasing(std::uintptr_t object)
      : block_(Layer::collects_garbage() ? nullptr : &Hazards<Layer>::mine().announce(object)) {}
  Releasing(const Releasing&) = delete;
  Releasing& operator=(const Releasing&) = delete;
  ~Releasing() {
    if (!Layer::collects_garbage()) block_->withdraw();
  }

  static void wait_for_all(std::uintptr_t object) {
    if (Layer::collects_garbage()) return;
    for (auto record = Registry<Layer>::newest(); record; record = record->older.load()) {
      while (record->releasing.load() == object) Layer::relax();
    }
  }

 private:
  Hazards<Layer>* block_;
};

}  // namespace aqs::detail
