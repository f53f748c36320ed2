#pragma once

// A loop that makes a node each time round may leave the last one's address in a dead slot of its
// stack. Were all addresses new, the thread would never be in the same state twice. So a node that
// nobody can reach lends its address to the next.

#include "checker/engines/relacy/binding/locations.hpp"
#include "checker/engines/relacy/binding/log.hpp"

namespace aqs::check::relacy {

/// Whether the node at `address` was never seen by any thread but its maker, who performs the
/// log's last op and has let go of it. The answer is the same in all equivalent executions.
bool is_private_garbage(Address address, const Location& node, const Log& log,
                        const Locations& locations);

/// Whether the node has been made more than once in this execution.
bool was_recycled(LocationId node, const Log& log);

}  // namespace aqs::check::relacy
