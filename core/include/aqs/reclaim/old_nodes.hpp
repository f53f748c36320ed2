#pragma once

#include <cstddef>
#include <memory>
#include <mutex>

#include "aqs/reclaim/hazard_record.hpp"

namespace aqs::detail {

/// The nodes that threads could not free themselves. Any thread may sweep them, so none of them
/// waits for a thread that is asleep or gone. A layer that sweeps at every allocation has none.
template <class Layer>
struct OldNodes {
  /// A thread that was sweeping them has taken some with it, so the child lets them all go.
  void after_fork() {
    if (mutex.try_lock()) return mutex.unlock();
    std::construct_at(this);
  }

  std::mutex mutex;
  HazardRecord<Layer> record;
  std::size_t length = 0;
  /// The length after the last sweep.
  std::size_t survivors = 0;
};

}  // namespace aqs::detail
