#pragma once

// Two accesses that nothing orders can usually be brought side by side in some state. Not so once
// a relaxed access races, since it passes influence on without ordering anything. Then accesses
// leave records, and one that meets a record outside its thread's view has raced.

#include <cstddef>

#include "checker/engines/states/weak/history.hpp"

namespace aqs::check::states {

enum class Unordered : std::uint8_t { nothing, weak_access, violation };

/// One use of the `count` cells from `first`, which lie in the node that begins at `node`, if any.
struct Use {
  Slot slot = 0;
  CellIndex first = 0;
  std::size_t count = 1;
  CellIndex node = kNoCell;
  Intents intents = 0;
  bool ends_life = false;
};

/// The worst that `use` races with.
Unordered check_records(const History& history, const Use& use);

/// What races with an access. On a racy cell, atomic accesses do not count against each other.
Intents conflicts_of(Strength strength, bool writes, bool racy);

/// Adds `record` to the history and to the thread's view. False if there is no room.
bool add_record(History& history, Slot slot, const Record& record);

/// The thread is about to read the last store to `cell` atomically.
void observe_writes(History& history, Slot slot, CellIndex cell);

}  // namespace aqs::check::states
