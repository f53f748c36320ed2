#include "models/specs/ghost_object.hpp"

#include "models/specs/ghost_cell.hpp"

namespace aqs::check {

// One addition, and no compare-and-set: a retry loop would enlarge the search.
GhostObject::Met GhostObject::take(const Specification& call, const Request& request,
                                   Ghost ghost) const {
  if (call.change == nullptr) return preview(call, request);
  const int state = ghost_add(address_of(state_), call.change(request), ghost);
  return {state, call.step(state, request)};
}

GhostObject::Met GhostObject::preview(const Specification& call, const Request& request) const {
  const int state = ghost_load(address_of(state_));
  return {state, call.step(state, request)};
}

}  // namespace aqs::check
