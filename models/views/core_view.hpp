#pragma once

// The view of the library's own queue, which is JDK 8's algorithm.

#include <array>
#include <string_view>

#include "models/runtime/descriptors.hpp"

namespace aqs::check {

extern const QueueView kCoreView;

/// What the core's `detail::part` of that name is. A name that is missing here does not compile.
consteval Field core_field(std::string_view name) {
  struct Part {
    std::string_view name;
    FieldRole role;
    std::size_t offset = 0;
  };
  using enum FieldRole;
  constexpr std::array kParts = {
      Part{"state", state, 0},
      Part{"owner", owner, 8},
      Part{"head", head, 16},
      Part{"tail", tail, 24},
      // A node.
      Part{"status", status},
      Part{"mode", mode},
      Part{"thread", thread},
      Part{"prev", prev},
      Part{"next", next},
      Part{"next_waiter", none},
      Part{"links", bookkeeping},
      Part{"sibling", bookkeeping},
      // A condition.
      Part{"first_waiter", none},
      Part{"last_waiter", none},
      // The hazard records.
      Part{"records", bookkeeping},
      Part{"releasing", object_guard},
      Part{"hazard", node_guard},
      Part{"older", bookkeeping},
      Part{"vacant", bookkeeping},
      Part{"nodes", bookkeeping},
      Part{"credit", bookkeeping},
  };
  for (const Part& part : kParts) {
    if (part.name == name) return {&kCoreView, part.role, part.offset};
  }
  throw "the view lacks this part";
}

}  // namespace aqs::check
