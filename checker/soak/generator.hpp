#pragma once

#include <cstdint>

#include "checker/soak/sketch.hpp"

namespace aqs::check::oracle {

/// A small valid scenario, the same for a seed on every platform. Between them the seeds use every
/// built-in object, method and statement, and every fault that sequential consistency can show.
Sketch random_scenario(std::uint64_t seed);

/// The same for a C++ test, in the words of closure_sketch.hpp. It spawns and joins threads, and
/// makes, shares and destroys nodes and objects.
Sketch random_closure(std::uint64_t seed);

/// A scenario of a few atomic and plain accesses, fences and wake-ups, under any orders. Its final
/// state tells what its reads returned.
Sketch random_litmus_test(std::uint64_t seed);

}  // namespace aqs::check::oracle
