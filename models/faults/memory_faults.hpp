#pragma once

#include <cstdint>
#include <span>

#include "aqs/reclaim/releasing.hpp"
#include "aqs/reclaim/sweeper.hpp"
#include "models/faults/fault.hpp"
#include "models/layer/checking_layer.hpp"

namespace aqs::check {

template <class Layer>
struct FaultySweeper : detail::Sweeper<Layer> {
  static void spare_protected(std::span<detail::NodePtr<Layer>> batch,
                              typename detail::HazardRecord<Layer>::Ptr record) {
    if (!seeded(Fault::early_free)) detail::Sweeper<Layer>::spare_protected(batch, record);
  }
};

template <class Layer>
struct WithFaults<detail::Sweeper<Layer>> {
  using type = FaultySweeper<Layer>;
};

template <class Layer, bool kMayNest>
struct FaultyReleasing : detail::Releasing<Layer, kMayNest> {
  static void wait_for_all(std::uintptr_t object) {
    if (!seeded(Fault::destroy_without_waiting))
      detail::Releasing<Layer, kMayNest>::wait_for_all(object);
  }
};

template <class Layer, bool kMayNest>
struct WithFaults<detail::Releasing<Layer, kMayNest>> {
  using type = FaultyReleasing<Layer, kMayNest>;
};

}  // namespace aqs::check
