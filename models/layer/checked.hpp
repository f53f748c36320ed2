#pragma once

// The core on the checking layer, with its faults ready to seed. Checked code includes this
// header and not its parts, so that every translation unit sees the same refinements.

#include "aqs/aqs.hpp"
#include "models/faults/memory_faults.hpp"
#include "models/faults/queue_faults.hpp"
#include "models/faults/synchronizer_faults.hpp"
#include "models/layer/checking_layer.hpp"
#include "models/layer/inspector.hpp"

namespace aqs::check {

using Inspector = detail::Inspector;

/// The leak check, for the last thread to call once every synchronizer has been destroyed.
template <class Layer = CheckingLayer>
bool all_nodes_freed() {
  return detail::Sweeper<Layer>::sweep_everything() && Layer::count_nodes(0) == 0;
}

}  // namespace aqs::check
