#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <vector>

#include "checker/engines/relacy/binding/locations.hpp"
#include "models/runtime/op.hpp"

namespace aqs::check::relacy {

/// The program's memory, held by Relacy: an atomic cell is an `rl::atomic`, a plain one an
/// `rl::var`, and a node a block from its allocator. Each call acts as the running Relacy thread.
/// Relacy ends the whole simulation at a data race.
class RelacyMemory {
 public:
  explicit RelacyMemory(Locations& locations);
  RelacyMemory(const RelacyMemory&) = delete;
  RelacyMemory& operator=(const RelacyMemory&) = delete;
  ~RelacyMemory();

  /// Brings a location into this execution, unless it is already there.
  Location& use(LocationId id, Word initial) {
    Location& location = locations_[id];
    if (!location.in_use) {
      location.in_use = true;
      location.value = initial;
      used_.push_back(id);
    }
    return location;
  }
  /// Gives everything back to Relacy.
  void clear();
  /// Drops what a simulation that failed left behind.
  void abandon();

  /// False if `op` treats an atomic cell as plain, or a plain one as atomic.
  [[nodiscard]] static bool suits(const Location& cell, const Op& op);
  /// Returns what `op` finds. `left` is what it leaves, if it `writes`.
  Word access(Location& cell, const Op& op, bool writes, Word left);
  /// Forgets the cell's past, and who has accessed it.
  static void forget(Location& cell);

  static void allocate(Location& node, const Op& op);
  static void fence(const Op& op);
  /// Advances the running thread's clock, and returns it.
  static std::uint64_t tick();
  /// Whether what `thread` did at `time` happens before what the running thread does next.
  static bool is_after(ThreadIndex thread, std::uint64_t time);
  /// Adds a line to Relacy's history.
  static void remark(const char* text, const Op& op);

 private:
  RelacyCell& make_cell(Location& cell, const Op& op);

  Locations& locations_;
  std::vector<LocationId> used_;
  std::vector<std::unique_ptr<RelacyCell>> loose_cells_;  // For those outside nodes.
  std::size_t loose_cells_taken_ = 0;
};

}  // namespace aqs::check::relacy
